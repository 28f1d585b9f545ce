namespace ChoquetML;

/// <summary>A training row, and why it is as far from a query as it is.</summary>
public sealed class ExplainedNeighbor
{
    internal ExplainedNeighbor(ChoquetKnnModelParameters model, double[] query, Neighbor neighbor, double vote)
    {
        var core = model.Core;
        Row = model.RowNumbers[neighbor.Row];
        Label = model.IsRegression ? null : model.ClassNames[core.Outcomes.ClassOf(neighbor.Row)];
        Target = model.IsRegression ? (float)core.Outcomes.Values[neighbor.Row] : null;
        Distance = neighbor.Distance;
        Vote = vote;
        Values = FeatureValue.OfRow(model.Layout, core.Rows[neighbor.Row]);
        Contributions = core.Index.Metric.Contributions(query, core.Index.PointOfRow(neighbor.Row));
    }

    /// <summary>The row's position in the training data, from 0.</summary>
    public int Row { get; }

    /// <summary>The row's class; null for regression.</summary>
    public string? Label { get; }

    /// <summary>The row's numeric label; null for classification.</summary>
    public float? Target { get; }

    /// <summary>The distance from the query.</summary>
    public double Distance { get; }

    /// <summary>The row's share of all votes, before smoothing; 0 if it did not vote.</summary>
    public double Vote { get; }

    /// <summary>The row's values, in the order of the model's features.</summary>
    public IReadOnlyList<FeatureValue> Values { get; }

    /// <summary>
    /// Each feature's part of <see cref="Distance"/>, in the same order. They sum to it; tied gaps, and so duplicates, share
    /// equally.
    /// </summary>
    public IReadOnlyList<double> Contributions { get; }
}
