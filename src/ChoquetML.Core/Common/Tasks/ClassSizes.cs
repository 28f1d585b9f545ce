namespace ChoquetML.Core.Common.Tasks;

/// <summary>The weight of each class, as a tried row sees it: without itself, or without its group.</summary>
internal sealed class ClassSizes
{
    private readonly Outcomes _outcomes;
    private readonly Dictionary<(int Group, int Label), double> _inGroups = [];

    public ClassSizes(Outcomes outcomes)
    {
        _outcomes = outcomes;
        Whole = outcomes.ClassWeights();
        for (int row = 0; outcomes.Groups is { } groups && row < groups.Length; row++)
        {
            var key = (groups[row], outcomes.ClassOf(row));
            _inGroups[key] = _inGroups.GetValueOrDefault(key) + outcomes.Weights[row];
        }
    }

    public double[] Whole { get; }

    /// <summary>A class that nothing else is left of keeps a little weight.</summary>
    public double Without(int row, int label)
    {
        double own =
            _outcomes.Groups is { } groups ? _inGroups.GetValueOrDefault((groups[row], label))
            : label == _outcomes.ClassOf(row) ? _outcomes.Weights[row]
            : 0;
        return Math.Max(Whole[label] - own, Math.Min(own, 1));
    }
}
