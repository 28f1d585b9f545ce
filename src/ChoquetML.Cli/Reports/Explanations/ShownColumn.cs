namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>A column of the user's file, under whose name its features are shown as one: a date has several.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Features">The places of its features among the model's.</param>
internal sealed record ShownColumn(string Name, int[] Features)
{
    public double PartOf(ExplainedNeighbor neighbor) => Features.Sum(feature => neighbor.Contributions[feature]);
}

/// <summary>The sums of the importance of a column's features.</summary>
internal sealed record ColumnWeight(ShownColumn Column, double ShapleyValue, double Effect);

/// <summary>Two columns, with the strongest interaction between a feature of each.</summary>
internal sealed record ColumnPair(ShownColumn First, ShownColumn Second, FeatureInteraction Strongest);
