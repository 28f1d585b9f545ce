namespace ChoquetML.Core.Tasks;

/// <summary>The weight of each class, as a tried row sees it: without itself, or without its group.</summary>
internal sealed class ClassSizes
{
    private readonly Outcomes _outcomes;

    public ClassSizes(Outcomes outcomes)
    {
        _outcomes = outcomes;
        Whole = outcomes.ClassWeights();
    }

    public double[] Whole { get; }

    /// <summary>A class that nothing else is left of keeps a little weight.</summary>
    public double Without(int row, int label)
    {
        double own = label == _outcomes.ClassOf(row) ? _outcomes.Weights[row] : 0;
        return Math.Max(Whole[label] - own, Math.Min(own, 1));
    }
}
