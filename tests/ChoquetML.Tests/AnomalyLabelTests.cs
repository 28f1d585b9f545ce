using ChoquetML.Tests.Featurization;
using Microsoft.Data.Analysis;

namespace ChoquetML.Tests;

/// <summary>ML.NET's evaluator takes a detector's label of any type, and the rarer value is the anomaly.</summary>
public class AnomalyLabelTests
{
    private readonly MLContext _ml = new(seed: 0);

    public static TheoryData<string, string, bool> Cases()
    {
        var cases = new TheoryData<string, string, bool>();
        foreach (string label in new[] { "anomaly", "odd", "true", "false", "-1", "0", "1" })
        {
            foreach (string steps in new[] { "table", "renaming table", "key", "none" })
            {
                cases.Add(label, steps, false);
                cases.Add(label, steps, true);
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheRarerValueIsTheAnomaly(string anomaly, string steps, bool isTrainingClean)
    {
        string name = steps == "renaming table" ? "kind" : "Label";
        var vector = _ml.Transforms.Concatenate("Features", "x", "y");
        IEstimator<ITransformer> features = steps switch
        {
            "key" => _ml.Transforms.Conversion.MapValueToKey("Label").Append(vector),
            "none" => vector,
            _ => _ml.Transforms.FeaturizeTable(name),
        };
        var training = Rows(name, anomaly, row => !isTrainingClean && row % 50 == 0, seed: 1);
        var model = Lab.Reload(features.Append(_ml.AnomalyDetection.Trainers.ChoquetKnn()).Fit(training));
        var test = Rows(name, anomaly, row => row % 10 == 3, seed: 2);

        var scored = model.Transform(test);

        Assert.InRange(_ml.AnomalyDetection.Evaluate(scored).AreaUnderRocCurve, 0.95, 1);
        Assert.Equal(Enumerable.Range(0, 150).Select(row => row % 10 == 3 ? 1f : 0), scored.GetColumn<float>("Label"));
        Assert.Equal(scored.Schema["Label"].Type, model.GetOutputSchema(test.Schema)["Label"].Type);
    }

    [Fact]
    public void AnUnlabelledRowIsNeitherAndNoLabelIsNeeded()
    {
        var model = _ml
            .Transforms.Concatenate("Features", "x", "y")
            .Append(_ml.AnomalyDetection.Trainers.ChoquetKnn())
            .Fit(Rows("Label", "anomaly", row => row == 0, seed: 1));
        DataFrameColumn[] features = [Frame.Column("x", [0f, 0, 0]), Frame.Column("y", [0f, 0, 0])];

        var scored = model.Transform(Frame.Of([.. features, Frame.Texts("Label", ["normal", "", "fraud"])]));

        Assert.Equal([0, float.NaN, 1], scored.GetColumn<float>("Label"));
        Assert.Null(model.Transform(Frame.Of(features)).Schema.GetColumnOrNull("Label"));
    }

    [Fact]
    public void TheLabelOfAnotherModelIsLeftAlone()
    {
        var data = Rows("Label", "anomaly", row => row % 10 == 0, seed: 1);
        var (table, detectors) = (_ml.Transforms.FeaturizeTable(), _ml.AnomalyDetection.Trainers);
        var classifier = _ml.MulticlassClassification.Trainers.ChoquetKnn();
        var renamed = detectors.ChoquetKnn(new ChoquetKnnAnomalyTrainer.Options { ScoreColumnName = "Oddness" });
        IEstimator<ITransformer>[] pipelines =
        [
            table.Append(renamed).Append(classifier),
            table.Append(classifier).Append(detectors.ChoquetKnn()),
        ];

        Assert.All(pipelines, pipeline =>
            Assert.IsType<KeyDataViewType>(pipeline.Fit(data).Transform(data).Schema["Label"].Type)
        );
    }

    /// <summary>Points in the unit square, and anomalies scattered far from it.</summary>
    private static IDataView Rows(string name, string anomaly, Func<int, bool> isAnomaly, int seed)
    {
        var random = new Random(seed);
        bool[] marks = [.. Enumerable.Range(0, 150).Select(isAnomaly)];
        DataFrameColumn Feature(string axis) =>
            Frame.Column(axis, marks.Select(mark => mark ? random.Next(3, 30) : random.NextSingle()).ToArray());
        var label = anomaly switch
        {
            "true" or "false" => Frame.Column(name, marks.Select(mark => mark == (anomaly == "true"))),
            "-1" => Frame.Column(name, marks.Select(mark => mark ? -1 : 1)),
            "0" or "1" => Frame.Column(name, marks.Select(mark => mark == (anomaly == "1") ? 1f : 0)),
            _ => Frame.Texts(name, marks.Select(mark => mark ? anomaly : "normal")),
        };
        return Frame.Of(Feature("x"), Feature("y"), label);
    }
}
