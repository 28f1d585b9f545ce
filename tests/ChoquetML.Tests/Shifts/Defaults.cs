using ChoquetML.Tests.Featurization;

namespace ChoquetML.Tests.Shifts;

/// <summary>A label with the number and the interval that a model gave for it.</summary>
internal sealed record Outcome(double Label, double Score, double Lower, double Upper)
{
    public bool IsHeld => Lower <= Label && Label <= Upper;

    public double Width => Upper - Lower;
}

/// <summary>Pipelines with nothing set but the label, which is <c>Y</c>, and what they answer.</summary>
internal static class Defaults
{
    public const string Label = "Y";
    public const double Coverage = 0.9;

    private static readonly MLContext Ml = new(0);

    public static IDataView View<T>(this IEnumerable<T> rows)
        where T : class => Ml.Data.LoadFromEnumerable(rows.ToArray());

    public static ITransformer Regress(IDataView rows, TableFeaturizingEstimator.Options? table = null, bool isPaper = false) =>
        Fit(rows, isPaper ? Ml.Regression.Trainers.ChoquetKnn() : Ml.Regression.Trainers.ChoquetKnnAuto(), table);

    public static ITransformer Classify(IDataView rows, TableFeaturizingEstimator.Options? table = null, bool isPaper = false) =>
        Fit(
            rows,
            isPaper ? Ml.MulticlassClassification.Trainers.ChoquetKnn() : Ml.MulticlassClassification.Trainers.ChoquetKnnAuto(),
            table
        );

    public static ITransformer Fit(IDataView rows, IEstimator<ITransformer> trainer, TableFeaturizingEstimator.Options? table)
    {
        table ??= new();
        table.LabelColumnName ??= Label;
        return Ml.Transforms.FeaturizeTable(table).Append(trainer).Fit(rows);
    }

    public static Outcome[] Outcomes(this ITransformer model, IDataView rows)
    {
        var scored = model.WithChoquetKnn(knn => knn.WithCoverage(Coverage)).Transform(rows);
        float[][] columns = Array.ConvertAll(["Label", "Score", "Lower", "Upper"], name =>
            scored.GetColumn<float>(name).ToArray()
        );
        return [.. columns[0].Select((label, row) => new Outcome(label, columns[1][row], columns[2][row], columns[3][row]))];
    }

    /// <summary>The share of the rows whose class is in their set.</summary>
    public static double HeldInSets(this ITransformer model, IDataView rows) =>
        model
            .WithChoquetKnn(knn => knn.WithCoverage(Coverage))
            .Transform(rows)
            .GetColumn<string[]>("PredictionSet")
            .Zip(rows.GetColumn<string>(Label), (set, label) => set.Contains(label) ? 1.0 : 0)
            .Average();

    public static double Held(this IEnumerable<Outcome> outcomes) => outcomes.Average(each => each.IsHeld ? 1.0 : 0);

    public static double Error(this IEnumerable<Outcome> outcomes) =>
        Math.Sqrt(outcomes.Average(each => Math.Pow(each.Score - each.Label, 2)));

    public static double Width(this IEnumerable<Outcome> outcomes) => outcomes.Average(each => each.Width);

    /// <summary>Holds a loaded model, its explanations and its ONNX graph to the model's own scores.</summary>
    public static void AssertAllAgree(ITransformer model, IDataView rows, bool exports = true)
    {
        var scored = model.Transform(rows);
        float[] scores = [.. Lab.ScoresOf(scored).SelectMany(row => row)];
        Assert.Equal(scores, Lab.ScoresOf(model.Reloaded(rows).Transform(rows)).SelectMany(row => row));

        var explanations = model.ExplainPredictions(rows).ToArray();
        Assert.Equal(scores, explanations.SelectMany(why => why.Scores));
        Assert.All(explanations.Where(why => why.Scores.Count == 1).Take(3), why =>
            Near.Equal(why.Scores[0], why.BaseScore + why.Pushes.Sum(push => push.Amount), absolute: 1e-3)
        );
        if (exports)
        {
            Near.Equal(scores, ScoresInOnnx(Lab.StepOf(model), scored), absolute: 1e-3);
        }
    }

    private static float[] ScoresInOnnx(ChoquetKnnTransformer step, IDataView scored)
    {
        float[][] features = [.. scored.GetColumn<float[]>("Features")];
        using var graph = new MemoryStream();
        var vectors = features.Select(row => new Example { Features = row });
        Ml.Model.ConvertToOnnx(step, Ml.Data.LoadFromEnumerable(vectors, Lab.SchemaOf(features[0].Length)), graph);
        using var onnx = new OnnxRunner(graph.ToArray(), features.Length, name =>
            name == "Features" ? features.SelectMany(row => row).ToArray() : new float[features.Length]
        );
        return onnx.Output<float>("Score");
    }
}
