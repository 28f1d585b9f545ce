using System.Globalization;

namespace ChoquetML.Data.Tests;

/// <summary>From a file to a model with default options: no real label is lost, and no code for "missing" is believed.</summary>
public sealed class LabelAndRoleTests : Scratch
{
    private readonly MLContext _ml = new(0);

    [Fact]
    public void ACodeFarOutsideItsColumnIsMissingInLabelsFeaturesAndLaterRows()
    {
        var data = Load("x,y", 60, row => $"{(row == 7 ? -999 : row)},{(row % 10 == 0 ? -999 : 20 + row)}");
        var featurizer = _ml.Transforms.FeaturizeTable("y").Fit(data);
        var rows = featurizer.Transform(data);
        Assert.Equal([0, 10, 20, 30, 40, 50], GapsIn(rows.GetColumn<float>("Label")));
        Assert.Equal([7], GapsIn(FirstSlots(rows)));
        Assert.Equal(
            2,
            featurizer.Notices.Count(notice =>
                !notice.IsWarning && notice.Message.Contains("NotMissingWords", StringComparison.Ordinal)
            )
        );

        string[] later = ["-9999", "999", "99", "-998", "500"];
        _ml.Model.Save(featurizer, data.Schema, PathOf("model.zip"));
        var loaded = _ml.Model.Load(PathOf("model.zip"), out _);
        Assert.Equal(
            [float.NaN, float.NaN, 99, float.NaN, 500],
            FirstSlots(loaded.Transform(Load("x,z", 5, row => $"{later[row]},a")))
        );

        var kept = _ml.Transforms.FeaturizeTable(
            new TableFeaturizingEstimator.Options { LabelColumnName = "y", NotMissingWords = ["-999"] }
        );
        Assert.Equal(-999, kept.Fit(data).Transform(data).GetColumn<float>("Label").First());
    }

    [Theory]
    [InlineData("9.99 19.99 14.99 24.99 4.99 29.99 99.99")]
    [InlineData("19 29 39 25 15 35 99")]
    [InlineData("5 10 999")]
    public void APriceThatEndsInNinesIsReal(string prices)
    {
        string[] cells = prices.Split(' ');
        var data = Load("x,price", 70, row => $"{row % 9},{cells[row % cells.Length]}");
        Assert.Empty(GapsIn(_ml.Transforms.FeaturizeTable("price").Fit(data).Transform(data).GetColumn<float>("Label")));
    }

    [Fact]
    public void WithoutALabelAFarValueStays()
    {
        var data = Load("x,z", 30, row => $"{(row == 0 ? -999 : row)},{row % 4}");
        Assert.Equal(-999, FirstSlots(_ml.Transforms.FeaturizeTable().Fit(data).Transform(data)).First());
    }

    [Theory]
    [InlineData("NA EU APAC", "APAC EU NA")]
    [InlineData("None Mild Severe", "Mild None Severe")]
    [InlineData("NA yes no", "no yes")]
    [InlineData("NA 1 2 3", "1 2 3")]
    [InlineData("-999 0 1 99", "0 1 99")]
    [InlineData("? red blue", "blue red")]
    public void AClassIsToldFromAMissingLabel(string labels, string classes)
    {
        string[] cells = labels.Split(' ');
        var data = Load("x,kind", 24, row => $"{row % 5},{cells[row % cells.Length]}");
        var model = _ml
            .Transforms.FeaturizeTable("kind", LabelKind.Classes)
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn())
            .Fit(_ml.Data.Cache(data))
            .GetChoquetKnnModel();
        Assert.Equal(classes, string.Join(' ', model.ClassNames));
        Assert.Equal(24 / cells.Length * model.ClassNames.Count, model.NumberOfTrainingRows);
    }

    [Fact]
    public void AWordThatCouldBeAClassIsAskedAbout()
    {
        string[] cells = ["Europe", "NA", "Asia"];
        var data = Load("x,kind", 12, row => $"{row % 5},{cells[row % 3]}");
        IReadOnlyList<string> Classes(TableFeaturizingEstimator.Options options)
        {
            options.LabelColumnName = "kind";
            return _ml.Transforms.FeaturizeTable(options).Fit(data).Columns[1].Categories;
        }

        Assert
            .Throws<TableException>(() => Classes(new()))
            .Message.AssertMentions("line 3", "NotMissingWords = [\"NA\"]", " MissingWords = [\"NA\"]");
        Assert.Equal(["Asia", "Europe", "NA"], Classes(new() { NotMissingWords = ["NA"] }));
        Assert.Equal(["Asia", "Europe"], Classes(new() { MissingWords = ["NA"] }));
    }

    [Theory]
    [InlineData("red ? blue")]
    [InlineData("TRUE false")]
    [InlineData("EU NA APAC")]
    public void ALabelThatAnEarlierStepHasKeyedIsNoFeature(string labels)
    {
        string[] cells = labels.Split(' ');
        var data = Load("x,kind", 24, row => $"{row % 5},{cells[row % cells.Length]}");
        var model = _ml.Transforms.Conversion.MapValueToKey("Label", "kind").Append(_ml.Transforms.FeaturizeTable()).Fit(data);
        Assert.Equal(ColumnRole.LeftOut, model.LastTransformer.Columns.Single(column => column.Name == "kind").Role);
    }

    [Fact]
    public void ALabelOfDatesIsRefused() =>
        Assert
            .Throws<TableException>(() =>
                _ml.Transforms.FeaturizeTable("done").Fit(Load("x,done", 25, row => $"{row % 5},2024-01-{row + 1:00}"))
            )
            .Message.AssertMentions("'done'", "dates");

    [Fact]
    public void AMissingTruthIsNeverFalse()
    {
        static string Line(int row, bool isLabelled) => $"{row % 10},{(!isLabelled ? "" : row % 10 < 5 ? "no" : "yes")}";
        var some = Load("x,kind", 40, row => Line(row, row < 30));
        var none = Load("x,kind", 40, row => Line(row, isLabelled: false));
        var model = _ml
            .Transforms.FeaturizeTable("kind", LabelKind.TrueOrFalse)
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
            .Fit(some);
        Assert.Equal(30, model.LastTransformer.Model.NumberOfTrainingRows);
        Assert.Equal(60, model.LastTransformer.WithRows(model.Transform(some)).Model.NumberOfTrainingRows);
        Assert
            .ThrowsAny<Exception>(() => _ml.BinaryClassification.Evaluate(model.Transform(some)))
            .GetBaseException()
            .Message.AssertMentions("line 32", "missing");

        Assert.Equal(20, model.Transform(none).GetColumn<bool>("PredictedLabel").Count(isTrue => isTrue));
        foreach (var unlabelled in new[] { none, Load("x,z", 40, row => $"{row % 10},a") })
        {
            Assert
                .Throws<InvalidOperationException>(() => model.LastTransformer.WithRows(model.Transform(unlabelled)))
                .Message.AssertMentions("40 have no label");
            Assert.ThrowsAny<Exception>(() => _ml.BinaryClassification.Evaluate(model.Transform(unlabelled)));
        }
    }

    [Fact]
    public void AnUpdateLearnsAClassThatTheFeaturizerHasNoKeyFor()
    {
        var model = _ml
            .Transforms.FeaturizeTable("kind")
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn())
            .Fit(Load("x,kind", 20, row => $"{row % 7},{"ab"[row % 2]}"));
        var larger = model.LastTransformer.WithRows(model.Transform(Load("x,kind", 3, row => $"{row},c")));
        Assert.Equal(["a", "b", "c"], larger.Model.ClassNames);
    }

    [Theory]
    [InlineData("patient", "visit", "hours")]
    [InlineData("Label", "Features", "Score")]
    public void ARoleGivenToFeaturizeTableReachesTheTrainer(string group, string id, string weight)
    {
        var random = new Random(1);
        double[] levels = [.. Enumerable.Range(0, 20).Select(_ => random.NextDouble())];
        var data = Load($"{group},{id},{weight},x,y", 100, row =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"p{row / 5},v{row},{(row < 5 ? 0 : 1 + (row % 3))},{row / 5}.{row % 5},{(100 * levels[row / 5]) + random.NextDouble():F2}"
            )
        );
        var features = new TableFeaturizingEstimator.Options
        {
            LabelColumnName = "y",
            GroupColumnName = group,
            IdColumnName = id,
            ExampleWeightColumnName = weight,
        };
        var model = _ml
            .Transforms.FeaturizeTable(features)
            .Append(_ml.Transforms.NormalizeMinMax("Features"))
            .Append(_ml.Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { NumberOfNeighbors = 2, Coverage = 0.9 }))
            .Fit(data);
        Assert.Equal((95, "v5"), (model.LastTransformer.Model.NumberOfTrainingRows, model.LastTransformer.Model.IdOf(5)));

        // Within a patient the label varies by 1, and between patients by 100.
        var scored = model.Transform(data);
        Assert.InRange(
            scored.GetColumn<float>("Upper").Zip(scored.GetColumn<float>("Lower"), (upper, lower) => upper - lower).Average(),
            50,
            300
        );
    }

    [Fact]
    public void ALaterStepCanReadTheIdsThatFeaturizeTableHandsOn()
    {
        var data = Load("name,x,y", 12, row => $"n{row},{row * row},{row % 4}");
        var model = _ml
            .Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { LabelColumnName = "y", IdColumnName = "name" })
            .Append(
                _ml.Regression.Trainers.ChoquetKnn(
                    new ChoquetKnnTrainer.Options { NumberOfNeighbors = 1, OutputNeighbors = true }
                )
            )
            .Append(_ml.Transforms.CopyColumns("Nearest", "NeighborIds"))
            .Fit(data);
        Assert.Equal(["n3"], model.Transform(data).GetColumn<string[]>("Nearest").ElementAt(3));
    }

    [Fact]
    public void AFeatureKnowsItsColumnWhateverItIsCalled()
    {
        var data = Load("calls (weekday),day,y", 30, row => $"{row % 4},2024-01-{row + 1:00},{row}");
        var model = _ml.Transforms.FeaturizeTable("y").Append(_ml.Regression.Trainers.ChoquetKnnAuto()).Fit(data);
        _ml.Model.Save(model, data.Schema, PathOf("model.zip"));
        Assert.Equal(
            ["calls (weekday)", "day", "day"],
            _ml.Model.Load(PathOf("model.zip"), out _).GetChoquetKnnModel().Features.Select(feature => feature.ColumnName)
        );
    }

    private static IEnumerable<float> FirstSlots(IDataView rows) => rows.GetColumn<float[]>("Features").Select(slots => slots[0]);

    private static IEnumerable<int> GapsIn(IEnumerable<float> values) =>
        values.Index().Where(each => float.IsNaN(each.Item)).Select(each => each.Index);

    private IDataView Load(string header, int rows, Func<int, string> line) =>
        _ml.Data.LoadTable(Write("data.csv", $"{header}\n{Files.Lines(rows, row => $"{line(row)}")}"));
}
