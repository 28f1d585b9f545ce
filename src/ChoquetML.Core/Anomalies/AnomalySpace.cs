using ChoquetML.Core.Paper.Serialization;

namespace ChoquetML.Core.Anomalies;

/// <summary>The distance without labels: Manhattan on standard score plus rank, in which copies of a column share one weight.</summary>
/// <param name="Copies">The groups of copies, without constant features.</param>
internal sealed record AnomalySpace(FeatureSpace Scaling, Grouping Copies)
{
    // Two even categories are then as far apart as the same column written as 0 and 1.
    private const double CategoryGap = 2;

    /// <summary>The weight of each feature's gap, in standard deviations.</summary>
    public double[] Weights { get; } =
    [
        .. Copies.GroupOf.Select(
            (group, feature) => group < 0 ? 0 : (Scaling.Rule.Categorical[feature] ? CategoryGap : 1) / Copies.Size(group)
        ),
    ];

    /// <summary>Scales each feature by its known values alone: gaps that were filled in would shrink its spread.</summary>
    public static AnomalySpace Fit(RowMatrix<float> rows, bool[] categorical, Grouping copies, Execution execution)
    {
        var own = new FeatureSpace[rows.Columns];
        execution.For(rows.Columns, feature =>
        {
            float[] known = [.. rows.Column(feature).Where(value => !float.IsNaN(value)).DefaultIfEmpty()];
            var column = new RowMatrix<float>(known.Length, 1, known);
            own[feature] = FeatureSpace.Fit(column, [categorical[feature]], FeatureScaling.RankBlend, Execution.Serial);
        });
        var rule = new GapRule([.. own.Select(space => space.Rule.Scales[0])], categorical);
        double[] imputed = [.. own.Select(space => space.ImputedValues[0])];
        return new(new FeatureSpace(imputed, [.. own.Select(space => space.Blends[0])], rule, null), copies);
    }

    public static AnomalySpace Read(ModelReader reader, bool[] categorical) =>
        new(FeatureSpace.Read(reader, categorical), MeasureReader.ReadGroups(reader, categorical.Length));

    public void Write(ModelWriter writer)
    {
        Scaling.Write(writer);
        writer.Array<int>(Copies.GroupOf);
    }

    /// <summary>The same distance for neighbour queries, scaled so that its measure weighs 1.</summary>
    public Metric ToMetric()
    {
        var measure = Copies.Count == 0 ? AdditiveMeasure.Uniform(Weights.Length, 1) : new AdditiveMeasure(Weights);
        var part = MeasurePart.Normalized(measure, alpha: 0);
        return new Metric(Scaling.Rule, Grouping.Singletons(Weights.Length), [part], power: 1);
    }
}

/// <summary>The mean k-nearest-neighbour distance of a row from the reference rows, for two k.</summary>
/// <param name="Near">The mean distance to the nearest few.</param>
/// <param name="Wide">The mean distance to the nearest tenth, which a small cluster of anomalies cannot fill.</param>
internal readonly record struct Remoteness(double Near, double Wide);

/// <summary>A row's remoteness, and the places of its neighbours among the reference rows, with all ties.</summary>
internal readonly record struct Surroundings(Remoteness Remoteness, List<int> Neighbors);

/// <summary>The rows that a query is compared with. A score needs a tenth of them, so they are scanned and not searched.</summary>
internal sealed class ReferenceRows
{
    public const int NearRows = 5;
    public const int NeighborRows = 20;

    private const int FewestWideRows = 10;
    private const int RowsForEachWideRow = 10;

    // A category's axis caps the gap at 1, so any two codes must lie further apart than that.
    private const double CodeStretch = 1e45;

    private readonly AnomalySpace _space;
    private readonly int[] _featureOfAxis;
    private readonly AxisRuns _runs;
    private readonly StripMatrix _points;

    /// <param name="rows">The ones to compare with.</param>
    public ReferenceRows(RowMatrix<float> values, int[] rows, AnomalySpace space)
    {
        bool[] categorical = space.Scaling.Rule.Categorical;
        Rows = rows;
        _space = space;
        _featureOfAxis = [.. Enumerable.Range(0, categorical.Length).OrderBy(feature => categorical[feature])];
        _runs = new AxisRuns(FirstLine: 0, FirstCapped: categorical.Count(isCategory => !isCategory));
        _points = StripMatrix.OfColumns(categorical.Length, rows.Length, place => PointOf(values[rows[place]]));
    }

    /// <summary>Their places among the stored rows.</summary>
    public int[] Rows { get; }

    /// <summary>A row's surroundings. Its missing values are left out.</summary>
    /// <param name="without">The place of a reference row to pass over.</param>
    public Surroundings Around(ReadOnlySpan<float> row, int? without)
    {
        int count = Rows.Length - (without is null ? 0 : 1);
        if (count == 0)
        {
            return new(default, []);
        }

        using var rented = new Rented<double>(_points.Strips * WideKernels.Strip);
        WeightsFor(row).Distances(PointOf(row), _points, rented.Span);
        var distances = rented.Span[..Rows.Length];
        if (without is { } passedOver)
        {
            distances[passedOver] = double.MaxValue;
        }

        int wide = Math.Max(FewestWideRows, Rows.Length / RowsForEachWideRow);
        double[] shortest = Shortest(distances, Math.Min(count, Math.Max(wide, NeighborRows)));
        double reach = shortest[Math.Min(count, NeighborRows) - 1] * (1 + Tolerance.Tie);
        var neighbors = new List<int>(NeighborRows);
        for (int place = 0; place < distances.Length; place++)
        {
            if (distances[place] <= reach)
            {
                neighbors.Add(place);
            }
        }

        double MeanOfFirst(int most) => shortest[..Math.Min(most, shortest.Length)].Average();
        return new(new Remoteness(MeanOfFirst(NearRows), MeanOfFirst(wide)), neighbors);
    }

    private static double[] Shortest(ReadOnlySpan<double> distances, int count)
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
        return shortest.ToArray();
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
