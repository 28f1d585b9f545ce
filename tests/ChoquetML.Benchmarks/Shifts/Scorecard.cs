using System.Globalization;
using ChoquetML.Benchmarks.Tables;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Shifts;

/// <summary>How a model did on some rows.</summary>
/// <param name="Loss">The root mean squared error, or log-loss.</param>
/// <param name="Held">The share of the labels in their intervals or sets.</param>
/// <param name="Winkler">The width of an interval, plus a penalty for how far it misses (Winkler, 1972). NaN for classes.</param>
internal sealed record Scorecard(double Loss, double Held, double Width, double Winkler)
{
    public const double Asked = 0.9;

    private const float LeastProbability = 1e-4f;

    public static Scorecard Of(ITransformer model, RawTable table, int[] rows)
    {
        var scored = new MLContext().Data.Cache(model.Transform(table.Load(rows)));
        string[] labels = Array.ConvertAll(rows, table.LabelOf);
        return table.IsRegression
            ? OfNumbers(scored, labels)
            : OfClasses(scored, labels, [.. model.GetChoquetKnnModel().ClassNames]);
    }

    /// <summary>The mean coverage of some tests, and the geometric mean of the rest.</summary>
    public static Scorecard MeanOf(params IEnumerable<Scorecard> tests)
    {
        Scorecard[] all = [.. tests];
        double Middle(Func<Scorecard, double> figure) => all.Select(figure).GeometricMean();
        return new(
            Middle(test => test.Loss),
            all.Average(test => test.Held),
            Middle(test => test.Width),
            Middle(test => test.Winkler)
        );
    }

    private static Scorecard OfNumbers(IDataView scored, string[] cells)
    {
        double[] labels = Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture));
        var ends = scored.GetColumn<float>("Lower").Zip(scored.GetColumn<float>("Upper")).ToArray();
        double[] misses = [.. labels.Zip(ends, (label, end) => Math.Max(0, Math.Max(end.First - label, label - end.Second)))];
        double width = ends.Average(end => end.Second - end.First);
        return new(
            labels.Zip(scored.GetColumn<float>("Score"), (label, score) => label - score).RootMeanSquare(),
            misses.Average(miss => miss == 0 ? 1 : 0),
            width,
            width + (2 / (1 - Asked) * misses.Average())
        );
    }

    private static Scorecard OfClasses(IDataView scored, string[] labels, string[] classes)
    {
        double LossOf(string label, float[] scores) =>
            -Math.Log(Floored(scores.ElementAtOrDefault(Array.IndexOf(classes, label))) / scores.Sum(Floored));
        string[][] sets = [.. scored.GetColumn<string[]>("PredictionSet")];
        return new(
            labels.Zip(scored.GetColumn<float[]>("Score"), LossOf).Average(),
            labels.Zip(sets, (label, set) => set.Contains(label) ? 1 : 0).Average(),
            sets.Average(set => set.Length),
            double.NaN
        );
    }

    private static float Floored(float probability) => Math.Max(probability, LeastProbability);
}
