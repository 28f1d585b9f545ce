namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Estimates how far a label may drift outside the data. A model's answer stays level there, and no left-out row can show what
/// that costs; so the slope that the model has inside is carried on. Thread-safe.
/// </summary>
internal sealed class Extrapolation(IFittedModel model)
{
    // A feature's range is cut into this many cells, and a run of empty ones lies outside the data too.
    private const int Cells = 16;

    // The slope is measured over these shares of the range. Shorter steps would measure noise.
    private static readonly double[] Steps = [0.3, 0.6, 1, -0.3, -0.6, -1];

    // For each numeric feature, the intervals that have training values, in ascending order. Other features have none.
    private readonly Interval[][] _intervals =
    [
        .. model.Training.Categorical.Select(
            (isCategory, feature) => isCategory ? [] : IntervalsOf(model.Training.Values.Column(feature))
        ),
    ];

    /// <summary>
    /// The change in the label from the edge of the data to a row, at the steepest slope that the model has along that line; 0
    /// for a row inside the data.
    /// </summary>
    public double DriftOf(ReadOnlySpan<float> row)
    {
        float[] edge = row.ToArray();
        int[] outside = [.. Enumerable.Range(0, _intervals.Length).Where(feature => IsOutside(feature, edge[feature]))];
        if (outside.Length == 0)
        {
            return 0;
        }

        double[] excess = new double[edge.Length];
        foreach (int feature in outside)
        {
            edge[feature] = NearestValue(feature, row[feature]);
            excess[feature] = (double)row[feature] - edge[feature];
        }

        double rangesOutside = outside.Max(feature => Math.Abs(excess[feature]) / RangeOf(feature).Length);
        var predictor = model.CreatePredictor();
        double atEdge = Predict(predictor, edge);
        double DriftBy(double step)
        {
            float[] probe = [.. edge];
            foreach (int feature in outside)
            {
                probe[feature] = RangeOf(feature).Clamp(edge[feature] - (excess[feature] * step / rangesOutside));
            }

            return probe.AsSpan().SequenceEqual(edge) ? 0 : (atEdge - Predict(predictor, probe)) * rangesOutside / step;
        }

        return Steps.Select(DriftBy).MaxBy(Math.Abs);
    }

    private static double Predict(IPredictor predictor, float[] row)
    {
        Span<float> score = stackalloc float[1];
        predictor.Predict(row, score);
        return score[0];
    }

    private static Interval[] IntervalsOf(float[] values)
    {
        var known = values.Where(value => !float.IsNaN(value)).DefaultIfEmpty();
        var range = new Interval(known.Min(), known.Max());
        if (range.Length == 0)
        {
            return [];
        }

        var cells = new Interval?[Cells + 1];
        foreach (float value in known)
        {
            int cell = (int)(((double)value - range.Low) / range.Length * Cells);
            cells[cell] = cells[cell]?.With(value) ?? new Interval(value, value);
        }

        var intervals = new List<Interval>();
        for (int cell = 0; cell < cells.Length; cell++)
        {
            if (cells[cell] is { } joined && cell > 0 && cells[cell - 1] is not null)
            {
                intervals[^1] = intervals[^1].With(joined.High);
            }
            else if (cells[cell] is { } apart)
            {
                intervals.Add(apart);
            }
        }

        return [.. intervals];
    }

    private bool IsOutside(int feature, float value) =>
        _intervals[feature].Length > 0
        && !float.IsNaN(value)
        && !Array.Exists(_intervals[feature], interval => interval.Clamp(value) == value);

    // Seen from very far, all intervals would round to the same distance.
    private float NearestValue(int feature, float value)
    {
        float inRange = RangeOf(feature).Clamp(value);
        return _intervals[feature].Select(interval => interval.Clamp(inRange)).MinBy(near => Math.Abs((double)near - inRange));
    }

    private Interval RangeOf(int feature) => new(_intervals[feature][0].Low, _intervals[feature][^1].High);

    private readonly record struct Interval(float Low, float High)
    {
        public double Length => (double)High - Low;

        public float Clamp(double value) => (float)Math.Clamp(value, Low, High);

        public Interval With(float value) => new(Math.Min(Low, value), Math.Max(High, value));
    }
}
