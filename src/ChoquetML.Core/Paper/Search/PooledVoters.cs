namespace ChoquetML.Core.Paper.Search;

/// <summary>The voters of each distinct point. A point that stands for many rows votes once for each of its classes.</summary>
internal sealed class PooledVoters
{
    private readonly int[] _starts;
    private readonly (double Outcome, double Weight)[] _voters;

    public PooledVoters(Grouping rowsOfPoint, Outcomes outcomes)
    {
        _starts = new int[rowsOfPoint.Count + 1];
        var voters = new List<(double, double)>(rowsOfPoint.Count);
        for (int point = 0; point < rowsOfPoint.Count; point++)
        {
            if (rowsOfPoint[point] is [int only])
            {
                voters.Add((outcomes.Values[only], outcomes.Weights[only]));
            }
            else
            {
                foreach (var rows in rowsOfPoint[point].ToArray().GroupBy(outcomes.ClassOf))
                {
                    double weight = rows.Sum(row => outcomes.Weights[row]);
                    double mean = rows.Sum(row => outcomes.Weights[row] * outcomes.Values[row]) / weight;
                    voters.Add((outcomes.Task.Pooled(rows.Key, mean), weight));
                }
            }

            _starts[point + 1] = voters.Count;
        }

        _voters = [.. voters];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void List(NeighborList found, List<Voter> voters)
    {
        voters.Clear();
        foreach (var (point, distance) in found.Items)
        {
            foreach (var (outcome, weight) in _voters.AsSpan(_starts[point].._starts[point + 1]))
            {
                voters.Add(new Voter(point, outcome, weight, distance));
            }
        }
    }
}
