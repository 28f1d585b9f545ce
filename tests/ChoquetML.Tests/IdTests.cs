namespace ChoquetML.Tests;

public class IdTests
{
    private readonly Lab _lab = new();

    private MLContext Ml => _lab.Context;

    [Theory]
    [InlineData("choquet")]
    [InlineData("binary")]
    [InlineData("auto")]
    [InlineData("regression-auto")]
    [InlineData("anomaly")]
    public void EveryNeighborHasTheIdOfItsRowAfterLoading(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data();
        string[] ids = [.. rows.Select((_, row) => $"00{row}<b>")];
        var schema = SchemaDefinition.Create(typeof(Named));
        schema[nameof(Named.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, subject.Features);
        var data = Ml.Data.LoadFromEnumerable(
            rows.Select((row, place) => new Named(ids[place], Lab.Floats(row), (float)labels[place])),
            schema
        );
        var pipeline = subject.Pipeline(_lab, options => (options.IdColumnName, options.OutputNeighbors) = ("Id", true));

        var model = Lab.Reload(pipeline.Fit(data));
        var scored = model.Transform(_lab.View(rows[..3]));
        var knn = model.GetChoquetKnnModel();

        Assert.Equal(
            scored.GetColumn<int[]>("NeighborRows").Select(own => Array.ConvertAll(own, row => ids[row])),
            scored.GetColumn<string[]>("NeighborIds")
        );
        Assert.Equal(ids[7], knn.FindNeighbors(Lab.Floats(rows[7]), 1)[0].Id);
        Assert.All(knn.ExplainPrediction(Lab.Floats(rows[7])).Neighbors, each => Assert.Equal(ids[each.Row], each.Id));
    }

    [Fact]
    public void MissingAndRepeatedIdsAreKeptWithWarnings()
    {
        var knn = Lab.StepOf(Lab.Reload(Fit(["skipped", "a", "", "b", "a", "A"], unlabelled: 0)));

        var warnings = knn.Model.Warnings.Where(warning => warning.Kind == FitWarningKind.RowIds).ToList();

        Assert.Equal(["a", null, "b", "a", "A"], knn.Model.TrainingRows.Select(knn.Model.IdOf));
        Assert.Equal([2], warnings[0].Rows);
        Assert.Equal(["a", "a"], warnings[1].Ids);
        Assert.Contains(_lab.Warnings, warning => warning.Contains("1 'a', 4 'a'"));
        Assert.Equal([2, 3, 5], knn.WithoutIds(["a"]).Model.TrainingRows);
        Assert.Contains("'B'", Assert.Throws<ArgumentException>(() => knn.WithoutIds(["b", "B"])).Message);
        Assert.Throws<ArgumentException>(() => knn.WithoutIds([""]));
    }

    [Fact]
    public void AddedRowsKeepTheirIdsAndARemovedIdLeavesTheZip()
    {
        var model = Fit(["Secret-1", "b", "c", "Secret-1", "e", "f"]);

        var larger = model.WithChoquetKnn(knn => knn.WithRows(model.Transform(Orders(["Secret-2", "h"]))));
        var smaller = larger.WithChoquetKnn(knn => knn.WithoutIds(["Secret-1", "Secret-2"]));

        Assert.Equal("Secret-2", larger.GetChoquetKnnModel().IdOf(6));
        Assert.Equal("h", smaller.GetChoquetKnnModel().IdOf(7));
        Assert.Contains("Secret", Lab.TextOf(larger));
        Assert.DoesNotContain("Secret", Lab.TextOf(smaller));
    }

    [Fact]
    public void AddedRowsWithoutTheColumnHaveNoIds()
    {
        var model = Fit(["a", "b", "c", "d"]);
        var added = model.Transform(Orders(["e"]));

        var larger = Lab.StepOf(model).WithRows(Ml.Transforms.DropColumns("Id").Fit(added).Transform(added)).Model;

        Assert.Null(larger.IdOf(4));
        Assert.Equal([4], larger.Warnings.Single(warning => warning.Kind == FitWarningKind.RowIds).Rows);
    }

    [Fact]
    public void TheIdIsNoFeatureHoweverTheVectorWasMade()
    {
        var data = Orders([.. Enumerable.Range(0, 30).Select(row => $"shop {row % 3}")]);
        IEnumerable<string> FeaturesAfter(IEstimator<ITransformer> featurizer, string id) =>
            featurizer.Append(Trainer(id)).Fit(data).GetChoquetKnnModel().Features.Select(feature => feature.Name);

        Assert.Equal(["Size", "Number"], FeaturesAfter(Ml.Transforms.FeaturizeTable("Label"), "Id"));
        Assert.Contains(_lab.Warnings, warning => warning.Contains("Give it the IdColumnName too"));
        Assert.Equal(["Size"], FeaturesAfter(Ml.Transforms.Concatenate("Features", "Number", "Size"), "Number"));
    }

    [Fact]
    public void UnusableIdColumnsAreRefused()
    {
        var features = Ml.Transforms.Concatenate("Features", "Size");
        var data = Ml.Data.LoadFromEnumerable([new Order("a", 1, 20_000_001, 1)]);

        Assert.Contains(
            "IdColumnName",
            Assert.ThrowsAny<ArgumentException>(() => features.Append(Trainer("No")).Fit(data)).Message
        );
        Assert.Contains(
            "one plain value",
            Assert.ThrowsAny<ArgumentException>(() => features.Append(Trainer("Features")).Fit(data)).Message
        );
        Assert.Contains(
            "as text",
            Assert.Throws<InvalidOperationException>(() => features.Append(Trainer("Number")).Fit(data)).Message
        );
        Assert.Contains(
            "no ids",
            Assert.Throws<ArgumentException>(() => Lab.StepOf(features.Append(Trainer(null)).Fit(data)).WithoutIds(["a"])).Message
        );
    }

    private ChoquetKnnTrainer Trainer(string? id) =>
        Ml.Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { IdColumnName = id, NumberOfNeighbors = 1 });

    private IDataView Orders(string[] ids, int unlabelled = -1) =>
        Ml.Data.LoadFromEnumerable(
            ids.Select((id, row) => new Order(id, row * 1.5f, row % 4, row == unlabelled ? float.NaN : row % 3))
        );

    private TransformerChain<ChoquetKnnTransformer> Fit(string[] ids, int unlabelled = -1) =>
        Ml
            .Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { IdColumnName = "Id" })
            .Append(Trainer("Id"))
            .Fit(Orders(ids, unlabelled));

    private sealed record Named(string Id, float[] Features, float Label);

    private sealed record Order(string Id, float Size, float Number, float Label);
}
