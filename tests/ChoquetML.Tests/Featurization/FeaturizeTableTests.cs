using System.Globalization;
using ChoquetML.Featurization;
using ChoquetML.Schemas;
using ChoquetML.Tables;
using Microsoft.Data.Sqlite;
using static ChoquetML.Tests.Featurization.Frame;

namespace ChoquetML.Tests.Featurization;

public class FeaturizeTableTests
{
    private static readonly Order[] Orders = Draw();

    private readonly MLContext _ml = new(0);

    private IDataView Data => _ml.Data.LoadFromEnumerable(Orders);

    [Fact]
    public void EachColumnGetsARoleAndItsSlotsNames()
    {
        var featurizer = _ml.Transforms.FeaturizeTable("Late").Fit(Data);
        foreach (var each in new[] { featurizer, featurizer.Reloaded(Data).GetTableFeaturizer() })
        {
            Assert.Equal(
                "Id:LeftOut Day:Date Price:Number Shop:Category Gift:Category Items:Number Late:Label",
                string.Join(' ', each.Columns.Select(column => $"{column.Name}:{column.Role}"))
            );
            Assert.Equal(
                ("$", "it looks like a running index"),
                (((ValueEncoder)each.Schema.Encoders[1]).Format.Unit, each.Columns[0].Reason)
            );
            string[] slots = Views.Annotation.Texts(each.GetOutputSchema(Data.Schema)["Features"], "SlotNames");
            Assert.Equal(
                ["Day", "Day (season: days from 1 Jan)", "Day (season: days from 1 Apr)", "Day (weekday).Friday"],
                slots[..4]
            );
            Assert.Equal(["Price", "Shop.a.b", "Shop.north", "Shop.south", "Gift.False", "Gift.True", "Items"], slots[10..]);
            Assert.Equal(slots.Length, each.Columns.Sum(column => column.SlotCount));
        }
    }

    [Fact]
    public void ObjectsADataFrameAndADatabaseGiveTheSameFeatures()
    {
        string path = Path.GetTempFileName();
        string connectionString = $"Data Source={path};Pooling=false";
        using (var connection = new SqliteConnection(connectionString))
        {
            connection.Open();
            using var command = connection.CreateCommand();
            command.CommandText =
                "create table orders(Id, Day, Price, Shop, Gift, Items, Late); insert into orders values "
                + string.Join(
                    ',',
                    Orders.Select(o => $"({o.Id}, '{o.Day:s}', '{o.Price}', '{o.Shop}', {o.Gift}, {o.Items}, '{o.Late}')")
                );
            command.ExecuteNonQuery();
        }

        var database = _ml
            .Data.CreateDatabaseLoader<Order>()
            .Load(new DatabaseSource(SqliteFactory.Instance, connectionString, "select * from orders"));
        var frame = Of(
            Column("Id", Orders.Select(o => (double)o.Id)),
            Texts("Day", Orders.Select(o => o.Day.ToString("d MMM yyyy", CultureInfo.InvariantCulture))),
            Column("Price", Orders.Select(o => decimal.Parse(o.Price[1..], CultureInfo.InvariantCulture))),
            Texts("Shop", Orders.Select(o => o.Shop)),
            Column("Gift", Orders.Select(o => o.Gift)),
            Column("Items", Orders.Select(o => (byte)o.Items)),
            Texts("Late", Orders.Select(o => o.Late))
        );
        var estimator = _ml.Transforms.FeaturizeTable("Late");
        var ofObjects = estimator.Fit(Data);
        Assert.All([frame, database], data =>
        {
            Assert.Equal(ofObjects.Features(Data), estimator.Fit(data).Features(data));
            Assert.Equal(ofObjects.Features(Data), ofObjects.Features(data));
        });
        File.Delete(path);
    }

    [Fact]
    public void ALoadedModelPredictsAndExplainsARowWithoutLabelOrId()
    {
        var model = _ml
            .Transforms.FeaturizeTable("Late")
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnnAuto())
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(Data)
            .Reloaded(Data);
        var sunday = new NewOrder
        {
            Day = "2024-06-02",
            Price = 12,
            Shop = "NORTH",
        };
        Assert.Equal("yes", _ml.Model.CreatePredictionEngine<NewOrder, Answer>(model).Predict(sunday).PredictedLabel);

        var why = Assert.Single(model.ExplainPredictions(_ml.Data.LoadFromEnumerable([sunday])));
        Assert.Equal(
            ("Day", "2024-06-02", 5),
            (why.ColumnPushes[0].ColumnName, why.ColumnPushes[0].Value, why.ColumnPushes.Count)
        );
        Assert.Equal(why.Scores[1] - why.BaseScore, why.ColumnPushes.Sum(push => push.Amount), 1e-4);
        var importance = model.GetChoquetKnnModel().Explain().ColumnImportance;
        Assert.Equal(("Day", 5), (importance[0].ColumnName, importance.Count));
        Assert.Equal(1, importance.Sum(column => column.ShapleyValue), 1e-6);
    }

    [Fact]
    public void ThePapersTrainerPassesOverIdleCyclesAndEveryTrainerOverItsWeightsAndGroups()
    {
        var options = new ChoquetKnnTrainer.Options { ExampleWeightColumnName = "Items", GroupColumnName = "Gift" };
        var model = _ml
            .Transforms.FeaturizeTable("Late")
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn(options))
            .Fit(Data);
        var features = model.GetChoquetKnnModel().Features;
        Assert.Equal(["Day", "Day (weekday)", "Price", "Shop"], features.Select(feature => feature.Name));
        Assert.Equal(["a.b", "north", "south"], features[^1].Categories);
    }

    [Fact]
    public void StockTrainersAndCrossValidationWorkForEveryCatalog()
    {
        var scaled = _ml.Transforms.NormalizeMinMax("Features");
        var classes = _ml
            .Transforms.FeaturizeTable("Late")
            .Append(scaled)
            .Append(_ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy());
        Assert.All(
            _ml.MulticlassClassification.CrossValidate(
                _ml.Data.AddStratifiedFolds(Data, "Late", 3),
                classes,
                3,
                samplingKeyColumnName: "Fold"
            ),
            fold =>
            {
                Assert.InRange(fold.Metrics.MacroAccuracy, 0.95, 1);
                Assert.Equal(
                    ColumnRole.LeftOut,
                    fold.Model.GetTableFeaturizer().Columns.Single(column => column.Name == "Fold").Role
                );
            }
        );

        var truth = _ml
            .Transforms.FeaturizeTable("Late", LabelKind.TrueOrFalse)
            .Append(scaled)
            .Append(_ml.BinaryClassification.Trainers.LbfgsLogisticRegression());
        Assert.All(_ml.BinaryClassification.CrossValidate(Data, truth, 3), fold =>
            Assert.InRange(fold.Metrics.AreaUnderRocCurve, 0.95, 1)
        );

        var number = _ml.Transforms.FeaturizeTable("Price", LabelKind.Number).Append(_ml.Regression.Trainers.ChoquetKnnAuto());
        Assert.All(_ml.Regression.CrossValidate(Data, number, 2), fold => Assert.InRange(fold.Metrics.RSquared, 0.8, 1));
    }

    [Theory]
    [InlineData("Late", LabelKind.FromType, "Key<UInt32, 0-1>")]
    [InlineData("Gift", LabelKind.FromType, "Boolean")]
    [InlineData("Id", LabelKind.FromType, "Single")]
    [InlineData("Items", LabelKind.Classes, "Key<UInt32, 0-4>")]
    public void TheLabelHasThePromisedTypeWithOrWithoutItsColumn(string label, LabelKind kind, string type)
    {
        var featurizer = _ml.Transforms.FeaturizeTable(label, kind).Append(_ml.Transforms.CopyColumns("Copy", label)).Fit(Data);
        var unlabelled = _ml.Transforms.DropColumns(label).Fit(Data).Transform(Data);
        Assert.All([Data, unlabelled], data =>
            Assert.Equal(
                (type, Data.Schema[label].Type),
                ($"{featurizer.Transform(data).Schema["Label"].Type}", featurizer.Transform(data).Schema["Copy"].Type)
            )
        );
    }

    [Fact]
    public void ATrainerSaysWhichLabelKindItNeeds()
    {
        string Refusal(string label, IEstimator<ITransformer> trainer) =>
            Assert
                .Throws<ArgumentOutOfRangeException>(() => _ml.Transforms.FeaturizeTable(label).Append(trainer).Fit(Data))
                .Message;

        Refusal("Late", _ml.BinaryClassification.Trainers.ChoquetKnn()).AssertMentions("LabelKind.TrueOrFalse");
        Refusal("Items", _ml.MulticlassClassification.Trainers.ChoquetKnn()).AssertMentions("LabelKind.Classes");
        Refusal("Price", _ml.Regression.Trainers.ChoquetKnn()).AssertMentions("LabelKind.Number");
    }

    [Fact]
    public void ALabelThatOnlyTheTrainerNamesIsNoFeature()
    {
        var model = _ml.Transforms.FeaturizeTable().Append(_ml.BinaryClassification.Trainers.ChoquetKnn("Gift")).Fit(Data);
        Assert.Equal(
            ["Day", "Price", "Shop", "Items", "Late"],
            model.GetChoquetKnnModel().Features.Select(feature => feature.ColumnName).Distinct()
        );
    }

    [Fact]
    public void YesIsTrueAndAThirdClassIsRefused()
    {
        var featurizer = _ml.Transforms.FeaturizeTable("Late", LabelKind.TrueOrFalse).Fit(Data);
        Assert.Equal(Orders.Select(order => order.Late == "yes"), featurizer.Transform(Data).GetColumn<bool>("Label"));
        Assert
            .Throws<TableException>(() => _ml.Transforms.FeaturizeTable("Shop", LabelKind.TrueOrFalse).Fit(Data))
            .Message.AssertMentions("3 classes", "LabelKind = Classes");
    }

    [Theory]
    [InlineData("Label")]
    [InlineData("Late")]
    public void ALabelThatAnEarlierStepCopiedIsNoFeature(string named)
    {
        var model = _ml
            .Transforms.Conversion.MapValueToKey("Label", "Late")
            .Append(_ml.Transforms.FeaturizeTable(named))
            .Fit(Data);
        Assert.Equal(
            ["Day", "Price", "Shop", "Gift", "Items"],
            model.GetTableFeaturizer().Columns.Where(column => column.SlotCount > 0).Select(column => column.Name)
        );
    }

    [Fact]
    public void OptionsOverrideEachGuess()
    {
        var data = Of(
            Column("id", [1, 2, 3, 4, 5]),
            Column("code", [7f, 8, 7, 8, -1]),
            Texts("area", ["NA", "EU", "EU", "NA", "NA"]),
            Texts("size", ["1,200", "2", "3", "4", "5"]),
            Column("weight", [1f, 2, 1, 2, 1])
        );
        var options = new TableFeaturizingEstimator.Options
        {
            NumericColumns = ["id"],
            CategoricalColumns = ["code"],
            IgnoredColumns = ["weight"],
            MissingWords = ["-1"],
            NotMissingWords = ["NA"],
            DecimalMark = ',',
        };

        // Without a label, the missing code has the first of that column's slots.
        Assert.Equal(
            "1 0 1 0 0 1 1.2|2 0 0 1 1 0 2|3 0 1 0 1 0 3|4 0 0 1 0 1 4|5 1 0 0 0 1 5",
            _ml.Transforms.FeaturizeTable(options).Fit(data).Features(data)
        );

        options.IgnoredColumns = ["wieght"];
        Assert
            .Throws<ArgumentOutOfRangeException>(() => _ml.Transforms.FeaturizeTable(options).Fit(data))
            .Message.AssertMentions("IgnoredColumns", "'weight'");
        options.IgnoredColumns = ["id"];
        Assert
            .Throws<ArgumentException>(() => _ml.Transforms.FeaturizeTable(options))
            .Message.AssertMentions("'id'", "NumericColumns");
    }

    [Fact]
    public void AnEncodedVectorKeepsItsGroup()
    {
        var model = _ml
            .Transforms.Categorical.OneHotEncoding("Shop")
            .Append(_ml.Transforms.FeaturizeTable("Late"))
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn())
            .Fit(Data);
        Assert.Equal(3, model.GetChoquetKnnModel().Features.Single(feature => feature.Name == "Shop").Categories.Count);
    }

    [Fact]
    public void ManyCategoriesStaySparse()
    {
        var rows = Enumerable.Range(0, 120_000).ToArray();
        var data = Of(Texts("user", rows.Select(row => $"u{row % 20_000}")), Column("x", rows.Select(row => row % 7f)));
        var vector = _ml.Transforms.FeaturizeTable().Fit(data).Transform(data).GetColumn<VBuffer<float>>("Features").First();
        Assert.Equal((20_001, 2), (vector.Length, vector.GetValues().Length));
    }

    [Fact]
    public void NumbersAndCategoriesExportAndDatesSayWhatToDo()
    {
        var queries = Of(Texts("Shop", ["south", "west"]), Column("Items", [3f, 1]));
        using var graph = new MemoryStream();
        _ml.Model.ConvertToOnnx(
            _ml.Transforms.FeaturizeTable(
                    new TableFeaturizingEstimator.Options { IgnoredColumns = ["Id", "Day", "Price", "Gift", "Late"] }
                )
                .Fit(Data),
            queries,
            graph,
            "Features"
        );
        using var onnx = new OnnxRunner(graph.ToArray(), 2, name => name == "Shop" ? new[] { "south", "west" } : new[] { 3f, 1 });
        Assert.Equal([0, 0, 1, 3, 0, 0, 0, 1], onnx.Output<float>("Features"));

        var dates = Of("2024-01-01|2024-01-02");
        Assert
            .Throws<NotSupportedException>(() =>
                _ml.Model.ConvertToOnnx(_ml.Transforms.FeaturizeTable().Fit(dates), dates, graph, "Features")
            )
            .Message.AssertMentions("'x'", "WithoutConversions");
    }

    [Fact]
    public void ForgedBytesAreRefusedOrGiveAWorkingStep()
    {
        var settings = new FeaturizerSettings(new() { LabelColumnName = "Late" });
        using var saved = new MemoryStream();
        new FeaturizerFit(Data, settings, _ => { }).Run().Write(new BinaryWriter(saved));
        byte[] payload = saved.ToArray()[8..^32];
        int refused = 0;
        for (int place = 0; place < payload.Length; place++)
        {
            byte[] changed = [.. payload];
            changed[place] ^= 0x81;
            using var forged = new MemoryStream();
            SavedFrame.Write(new BinaryWriter(forged), 2, changed);
            forged.Position = 0;
            var error = Record.Exception(() => new TableFeaturizingTransformer(TableSchema.Read(new BinaryReader(forged)), []));
            Assert.True(error is null or InvalidDataException, $"{place}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, payload.Length);
    }

    /// <summary>An order is late if it was placed at a weekend, and its price follows its items.</summary>
    private static Order[] Draw()
    {
        var random = new Random(1);
        Order Row(int row)
        {
            var day = new DateTime(2023, 1, 1).AddDays(random.Next(700));
            int items = random.Next(1, 6);
            return new()
            {
                Id = row + 1,
                Day = day,
                Price = $"${(10 * items) + random.Next(8)}",
                Shop = random.GetItems(["north", "south", "a.b"], 1)[0],
                Gift = random.Next(2) == 0,
                Items = items,
                Late = day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? "yes" : "no",
            };
        }

        return [.. Enumerable.Range(0, 240).Select(Row)];
    }

    private sealed class Order
    {
        public long Id { get; set; }
        public DateTime Day { get; set; }
        public string Price { get; set; } = "";
        public string Shop { get; set; } = "";
        public bool Gift { get; set; }
        public float Items { get; set; }
        public string Late { get; set; } = "";
    }

    private sealed class NewOrder
    {
        public string Day { get; set; } = "";
        public double Price { get; set; }
        public string Shop { get; set; } = "";
        public bool Gift { get; set; }
        public int Items { get; set; } = 1;
    }

    private sealed class Answer
    {
        public string PredictedLabel { get; set; } = "";
    }
}
