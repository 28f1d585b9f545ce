using ChoquetML.Core.Auto.Levels;
using ChoquetML.Core.Common.Measures;
using ChoquetML.Core.Common.Models;

namespace ChoquetML.Core.Auto.Gaps;

/// <summary>The Choquet distance of the learned gaps under the learned measure, as users and explanations see it.</summary>
internal sealed class LearnedDistance : IModelDistance
{
    private readonly RowCoder _coder;
    private readonly Space _space;
    private readonly LearnedMeasure _learned;

    public LearnedDistance(RowCoder coder, Space space, LearnedMeasure learned)
    {
        _coder = coder;
        _space = space;
        _learned = learned;

        // Features that work only together must all be close, so the distance weighs their largest gap. This measure shows that as
        // a positive interaction, as γ does, and has the same Shapley values as its dual.
        Measure = GroupedMeasure.Of(learned.OnFeatures(), coder.Groups);
        IntegratedMeasure = Measure.Dual();
    }

    public MonotoneMeasure Measure { get; }

    public MonotoneMeasure IntegratedMeasure { get; }

    public double[] PointOf(ReadOnlySpan<float> row)
    {
        var coded = _coder.CreateRow();
        _coder.Code(row, coded);
        return Array.ConvertAll(_space.Axes, axis => axis.Unbounded(coded.Levels[axis.Feature]));
    }

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => _learned.Distance(x, y);

    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound)
    {
        Check.Within(bound, double.Epsilon, double.MaxValue);
        return IntegratedMeasure.Integrate([.. Gaps(x, y).Select(gap => 1 - (gap / bound))]);
    }

    /// <summary>The gap in each column. Copies have the same.</summary>
    public double[] Gaps(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = _learned.Gaps(x, y);
        return [.. _coder.Groups.GroupOf.Select(feature => feature < 0 ? 0 : gaps[feature])];
    }

    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] amounts = _learned.Contributions(x, y);
        return [.. _coder.Groups.GroupOf.Select(feature => feature < 0 ? 0 : amounts[feature] / _coder.Groups.Size(feature))];
    }

    public IRowSearch Index(RowMatrix<double> points) => new StripSearch(points.Rows, row => points[row].ToArray(), _learned);

    public StripSearch Index(RowMatrix<float> rows) => new(rows.Rows, row => PointOf(rows[row]), _learned);
}
