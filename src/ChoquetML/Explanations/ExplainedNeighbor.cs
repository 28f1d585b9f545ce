using ChoquetML.Core.Common.Models;
using ChoquetML.Model;

namespace ChoquetML;

/// <summary>A training row, and why it is as far from a query as it is.</summary>
public sealed class ExplainedNeighbor
{
    internal ExplainedNeighbor(ModelContents model, double[] query, Neighbor neighbor, double vote)
    {
        var fitted = model.RowModel;
        var outcomes = (fitted.Stored as TrainingRows)?.Outcomes;
        Row = model.RowNumbers[neighbor.Row];
        Id = model.Ids?[neighbor.Row];
        Label = outcomes is null ? null : model.Labels.Names.ElementAtOrDefault(outcomes.ClassOf(neighbor.Row));
        Target = Label is null ? (float?)outcomes?.Values[neighbor.Row] : null;
        Distance = neighbor.Distance;
        Vote = vote;
        Values = FeatureValue.OfRow(model, fitted.Stored.Values[neighbor.Row]);
        Contributions = fitted.Distance.Contributions(query, fitted.TrainingSearch.PointOfRow(neighbor.Row));
    }

    /// <summary>The row's position in the training data, from 0.</summary>
    public int Row { get; }

    /// <summary>The row's id, if the model was trained with ids and this row has one.</summary>
    public string? Id { get; }

    /// <summary>The row's class; null for regression.</summary>
    public string? Label { get; }

    /// <summary>The row's numeric label; null for classification.</summary>
    public float? Target { get; }

    /// <summary>The distance from the query.</summary>
    public double Distance { get; }

    /// <summary>
    /// The row's share of all votes, before smoothing; 0 if it did not vote. In a self-tuned model, its share when the votes are
    /// solved among the listed rows.
    /// </summary>
    public double Vote { get; }

    /// <summary>The row's values, in the order of the model's features.</summary>
    public IReadOnlyList<FeatureValue> Values { get; }

    /// <summary>
    /// Each feature's part of <see cref="Distance"/>, in the same order. They sum to it. Tied gaps are averaged over their
    /// orders, so duplicates share equally.
    /// </summary>
    public IReadOnlyList<double> Contributions { get; }
}
