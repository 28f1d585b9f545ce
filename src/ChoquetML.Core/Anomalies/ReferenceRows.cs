using MathNet.Numerics.Statistics;

namespace ChoquetML.Core.Anomalies;

/// <summary>How far a row lies from the reference rows, at two scales.</summary>
/// <param name="Near">The mean distance to the nearest few.</param>
/// <param name="Wide">The mean distance to the nearest tenth, which a small cluster of anomalies cannot fill.</param>
internal readonly record struct Remoteness(double Near, double Wide);

/// <summary>The rows that a query is compared with. A score needs a tenth of them, so they are scanned and not searched.</summary>
internal sealed class ReferenceRows
{
    public const int NearRows = 5;
    public const int NeighborRows = 20;

    /// <summary>Stands for no reference row.</summary>
    public const int None = -1;

    private const int FewestWideRows = 10;
    private const int RowsForEachWideRow = 10;

    // A category's axis caps the gap at 1, so any two codes must lie further apart than that.
    private const double CodeStretch = 1e45;

    private readonly AnomalySpace _space;
    private readonly int[] _featureOfAxis;
    private readonly AxisRuns _runs;
    private readonly StripMatrix _points;

    /// <param name="values">All stored rows.</param>
    /// <param name="rows">The ones to compare with.</param>
    /// <param name="space">The distance.</param>
    public ReferenceRows(RowMatrix<float> values, int[] rows, AnomalySpace space)
    {
        bool[] categorical = space.Scaling.Rule.Categorical;
        Rows = rows;
        _space = space;
        _featureOfAxis = [.. Enumerable.Range(0, categorical.Length).OrderBy(feature => categorical[feature])];
        _runs = new AxisRuns(FirstLine: 0, FirstCapped: categorical.Count(isCategory => !isCategory));
        _points = new StripMatrix(categorical.Length, rows.Length);
        for (int place = 0; place < rows.Length; place++)
        {
            _points.SetColumn(place, PointOf(values[rows[place]]));
        }
    }

    /// <summary>Their places among the stored rows.</summary>
    public int[] Rows { get; }

    /// <summary>A row's remoteness, and the places of its neighbours with all ties. Its missing values are left out.</summary>
    /// <param name="row">The query.</param>
    /// <param name="without">The place of a reference row to pass over, or <see cref="None"/>.</param>
    public (Remoteness Remoteness, List<int> Neighbors) Around(ReadOnlySpan<float> row, int without)
    {
        int count = Rows.Length - (without == None ? 0 : 1);
        if (count == 0)
        {
            return (default, []);
        }

        using var rented = new Rented<double>(_points.Strips * WideKernels.Strip);
        WeightsFor(row).Distances(PointOf(row), _points, rented.Span);
        var distances = rented.Span[..Rows.Length];
        if (without != None)
        {
            distances[without] = double.MaxValue;
        }

        int wide = Math.Max(FewestWideRows, Rows.Length / RowsForEachWideRow);
        var shortest = Shortest(distances, Math.Min(count, Math.Max(wide, NeighborRows)));
        double reach = shortest[Math.Min(count, NeighborRows) - 1] * (1 + Tolerance.Tie);
        var neighbors = new List<int>(NeighborRows);
        for (int place = 0; place < distances.Length; place++)
        {
            if (distances[place] <= reach)
            {
                neighbors.Add(place);
            }
        }

        return (new Remoteness(MeanOfFirst(shortest, NearRows), MeanOfFirst(shortest, wide)), neighbors);
    }

    private static Span<double> Shortest(ReadOnlySpan<double> distances, int count)
    {
        double[] copy = distances.ToArray();
        double last = ArrayStatistics.OrderStatisticInplace(copy, count);
        int shorter = 0;
        foreach (double distance in distances)
        {
            copy[shorter] = distance;
            shorter += distance < last ? 1 : 0;
        }

        var shortest = copy.AsSpan(0, count);
        shortest[shorter..].Fill(last);
        shortest.Sort();
        return shortest;
    }

    private static double MeanOfFirst(ReadOnlySpan<double> values, int count)
    {
        values = values[..Math.Min(count, values.Length)];
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    private double[] PointOf(ReadOnlySpan<float> row)
    {
        double[] point = _space.Scaling.Project(row);
        return [.. _featureOfAxis.Select((feature, axis) => point[feature] * (axis < _runs.FirstCapped ? 1 : CodeStretch))];
    }

    private AxisWeights WeightsFor(ReadOnlySpan<float> row)
    {
        double[] weights = new double[_featureOfAxis.Length];
        for (int axis = 0; axis < weights.Length; axis++)
        {
            int feature = _featureOfAxis[axis];
            weights[axis] = float.IsNaN(row[feature]) ? 0 : _space.Weights[feature] * _space.Scaling.Rule.Scales[feature];
        }

        return new AxisWeights(weights, _runs, []);
    }
}
