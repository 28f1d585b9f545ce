using MathNet.Numerics;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>The long-run line of a predicted number. Its times count from the last of training.</summary>
/// <param name="Level">The line at the last time.</param>
/// <param name="IsRelative">Whether a prediction follows the line in proportion, as sales do, and not by the same amount.</param>
internal sealed record Trend(double Level, double Slope, bool IsRelative)
{
    /// <summary>A line that starts near 0 would multiply an early prediction without bound.</summary>
    public const double LeastShareOfLevel = 0.25;

    private const int Times = 9;
    private const int SampledRows = 40;

    public static Trend None { get; } = new(0, 0, IsRelative: false);

    /// <summary>The least-squares line through the partial dependence on the time, so what other features explain is no trend.</summary>
    public static Trend Of(IFittedModel model, TimeColumn time)
    {
        var values = model.Training.Values;
        var (first, last) = time.PeriodOf(values);
        if (model.Training.Outcomes.Task is not Regression || first == last)
        {
            return None;
        }

        var predictor = model.CreatePredictor();
        int[] rows = Rows.Draw(values.Rows, SampledRows, seed: 0);
        double Predict(int row, double offset)
        {
            float[] query = [.. values[row]];
            float[] score = new float[1];
            query[time.Column] = (float)(last + offset);
            predictor.Predict(query, score);
            return score[0];
        }

        double[] offsets = Generate.LinearSpaced(Times, (double)first - last, 0);
        double[] means = Array.ConvertAll(offsets, offset => rows.Average(row => Predict(row, offset)));
        var (level, slope) = Fit.Line(offsets, means);
        return new(level, slope, IsRelative: false);
    }

    /// <summary>Carries a prediction along the line, from one time to another.</summary>
    public double Move(double value, double from, double to) =>
        IsRelative && Level > 0
            ? value * Math.Max(0, Level + (Slope * to)) / Math.Max(LeastShareOfLevel * Level, Level + (Slope * from))
            : value + (Slope * (to - from));
}
