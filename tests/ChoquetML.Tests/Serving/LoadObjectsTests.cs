using ChoquetML.Tests.Featurization;
using Microsoft.Data.Analysis;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace ChoquetML.Tests.Serving;

/// <summary><c>LoadTable</c> on objects and on a database.</summary>
public sealed class LoadObjectsTests : IDisposable
{
    private static readonly Customer[] Customers = Customer.Draw(400, seed: 1);

    private readonly MLContext _ml = new(0);
    private readonly string _path = Path.GetTempFileName();

    public LoadObjectsTests()
    {
        using var shop = new Shop(_path);
        shop.Database.EnsureCreated();
        shop.Customers.AddRange(Customers);
        shop.SaveChanges();
    }

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void EntitiesLoadAsTheyAreAndANullIsMissing()
    {
        using var shop = new Shop(_path);
        var data = _ml.Data.LoadTable(shop.Customers);
        var pipeline = _ml.Transforms.FeaturizeTable("Churned").Append(_ml.BinaryClassification.Trainers.ChoquetKnnAuto());

        var model = pipeline.Fit(data);

        Assert.Equal(
            "Id LeftOut, Plan Category, MonthlyBill Number, SupportCalls Number, Newsletter Category, SignedUp Date, LastOrder Date, UsualHour Time, LastSeen Date, Churned Label",
            string.Join(", ", model.GetTableFeaturizer().Columns.Select(column => $"{column.Name} {column.Role}"))
        );
        Assert.Equal(Customers.Count(each => each.Churned is not null), model.GetChoquetKnnModel().NumberOfTrainingRows);
        Assert.Equal(
            Customers.Count(each => each.SupportCalls is null),
            data.GetColumn<float>("SupportCalls").Count(float.IsNaN)
        );
        Assert.Equal(
            ["", "False", "True"],
            model.GetChoquetKnnModel().Features.Single(each => each.Name == "Newsletter").Categories
        );
        var others = _ml.Data.LoadTable(Customer.Draw(400, seed: 2).Where(each => each.Churned is not null));
        Assert.InRange(_ml.BinaryClassification.Evaluate(model.Transform(others)).AreaUnderRocCurve, 0.9, 1);
        Assert.All(
            _ml.BinaryClassification.CrossValidateStratified(others, pipeline, stratificationColumnName: "Churned"),
            fold => Assert.InRange(fold.Metrics.AreaUnderRocCurve, 0.85, 1)
        );
    }

    [Fact]
    public void AReaderAndAnonymousObjectsGiveTheSameFeatures()
    {
        using var shop = new Shop(_path);
        using var command = shop.Database.GetDbConnection().CreateCommand();
        shop.Database.OpenConnection();
        command.CommandText =
            "SELECT MonthlyBill, SupportCalls, SignedUp, LastOrder, LastSeen, x'00' AS Photo FROM Customers ORDER BY Id";
        using var reader = command.ExecuteReader();
        var objects = _ml.Data.LoadTable(
            shop.Customers.OrderBy(each => each.Id)
                .Select(each => new
                {
                    each.MonthlyBill,
                    each.SupportCalls,
                    each.SignedUp,
                    each.LastOrder,
                    each.LastSeen,
                })
        );

        var rows = _ml.Data.LoadTable(reader);

        Assert.Equal(
            _ml.Transforms.FeaturizeTable().Fit(objects).Features(objects),
            _ml.Transforms.FeaturizeTable().Fit(rows).Features(rows)
        );
    }

    [Fact]
    public void DictionariesMayLackKeysAndListsAreColumns()
    {
        Dictionary<string, object?>[] rows =
        [
            new() { ["a"] = 1.5, ["v"] = new[] { 1f, 2f } },
            new() { ["v"] = new[] { 3f, 4f }, ["b"] = 7 },
        ];

        var data = _ml.Data.LoadTable(rows);

        Assert.Equal("1.5 1 2 NaN|NaN 3 4 7", _ml.Transforms.FeaturizeTable().Fit(data).Features(data));
    }

    [Fact]
    public void TheNullsOfADataFrameAreRefusedAndTheFixReadsThem()
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("calls", [4, null, 2]),
            new SingleDataFrameColumn("bill", [1f, 3f, null])
        );

        Assert
            .ThrowsAny<ArgumentException>(() => _ml.Transforms.FeaturizeTable().Fit(frame))
            .Message.AssertMentions("'calls'", "LoadTable(frame.ToTable().CreateDataReader())");
        using var reader = frame.ToTable().CreateDataReader();
        var data = _ml.Data.LoadTable(reader);
        var featurizer = _ml.Transforms.FeaturizeTable().Fit(data);
        Assert.Equal("4 1|NaN 3|2 NaN", featurizer.Features(data));
        Assert.ThrowsAny<ArgumentException>(() => featurizer.Transform(frame));
    }

    [Fact]
    public void TheNullsOfTheStockDatabaseLoaderAreRefused()
    {
        var loader = _ml.Data.CreateDatabaseLoader(new DatabaseLoader.Column("SupportCalls", System.Data.DbType.Int32, 0));
        IDataView Load(string filter) =>
            loader.Load(
                new DatabaseSource(
                    SqliteFactory.Instance,
                    $"Data Source={_path};Pooling=False",
                    $"SELECT SupportCalls FROM Customers {filter}"
                )
            );

        Assert
            .ThrowsAny<ArgumentException>(() => _ml.Transforms.FeaturizeTable().Fit(Load("")))
            .Message.AssertMentions("'SupportCalls'", "ExecuteReader");
        Assert.Single(_ml.Transforms.FeaturizeTable().Fit(Load("WHERE SupportCalls IS NOT NULL")).Columns);
    }
}
