using MathNet.Numerics;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>The long-run line of a predicted number. Its times count from the last of training.</summary>
/// <param name="Level">The line at the last time.</param>
/// <param name="IsRelative">Whether a prediction follows the line in proportion, as sales do, and not by the same amount.</param>
internal sealed record Trend(double Level, double Slope, bool IsRelative)
{
    /// <summary>A line that starts near 0 would multiply an early prediction without bound.</summary>
    public const double LeastShareOfLevel = 0.25;

    public static Trend None { get; } = new(0, 0, IsRelative: false);

    /// <summary>The least-squares line through the model's <see cref="TimeCurve"/>.</summary>
    public static Trend Of(IFittedModel model, TimeColumn time)
    {
        var (first, last) = time.PeriodOf(model.Training.Values);
        if (model.Training.Outcomes.Task is not Regression || first == last)
        {
            return None;
        }

        var curve = TimeCurve.Of(model, time);
        var (level, slope) = Fit.Line(curve.Offsets, curve.Levels);
        return new(level, slope, IsRelative: false);
    }

    /// <summary>Carries a prediction along the line, from one time to another.</summary>
    public double Move(double value, double from, double to) =>
        IsRelative && Level > 0
            ? value * Math.Max(0, Level + (Slope * to)) / Math.Max(LeastShareOfLevel * Level, Level + (Slope * from))
            : value + (Slope * (to - from));
}
