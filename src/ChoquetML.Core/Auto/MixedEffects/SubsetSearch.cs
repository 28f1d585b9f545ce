namespace ChoquetML.Core.Auto.MixedEffects;

/// <summary>A subset of partitions, by their places in ascending order.</summary>
/// <param name="PenalizedEvidence">The evidence for its cells, less the penalty for having chosen it among many.</param>
/// <param name="Variance">The likeliest variance of its cells' effects.</param>
internal sealed record ScoredSubset(int[] Members, double PenalizedEvidence, double Variance);

/// <summary>Stepwise search for the subsets whose cells explain some residuals: it adds or drops one feature at a time.</summary>
/// <param name="partitions">The ways in which rows can agree.</param>
internal sealed class SubsetSearch(Partition[] partitions, Sample sample, int seed)
{
    public const int MostMembers = 64;

    // A subset is the best of many, so it needs this much evidence, and for each member a share of the logarithm of the choices.
    private const double PenaltyOfSubset = 2;
    private const double ShareOfLogChoices = 0.65;

    // Further members only narrow cells that are already small, and cost next to nothing.
    private const int PenalizedMembers = 4;
    private const double PenaltyOfFurtherMember = 1e-3;

    private const int GoodSingles = 8;
    private const int Proposals = 3;

    // Rows that agree on many categories at once are not found by climbing from one.
    private static readonly int[] SizesOfRandomStarts = [4, 7];

    private readonly int[][] _parts = Array.ConvertAll(partitions, partition => partition.PartsOf(sample));
    private readonly CellEvidence _evidence = new(sample.Count);
    private readonly Random _random = new(seed);
    private readonly long[] _keys = new long[sample.Count];
    private readonly int[] _categories = Array.FindAll(Sorting.Identity(partitions.Length), place =>
        partitions[place].IsCategorical
    );
    private readonly Dictionary<long, ScoredSubset> _seen = [];
    private readonly HashSet<long> _tried = [];
    private readonly List<int[]> _kept = [];

    public void SetResiduals(FoldScores[] residuals)
    {
        _evidence.Residuals = residuals;
        _seen.Clear();
    }

    /// <summary>The most promising single features and subsets that have not been tried.</summary>
    public int[][] Propose()
    {
        ScoredSubset[] singles = [.. NeighborsOf([]).OrderByDescending(single => single.PenalizedEvidence)];
        foreach (int[] start in StartsFrom(singles))
        {
            HillClimb(start);
        }

        IEnumerable<ScoredSubset> Best(IEnumerable<ScoredSubset> subsets) =>
            subsets
                .Where(subset => subset.PenalizedEvidence > 0 && !_tried.Contains(IdOf(subset.Members)))
                .OrderByDescending(subset => subset.PenalizedEvidence)
                .Take(Proposals);

        return [.. Best(singles).Union(Best(_seen.Values)).Select(subset => subset.Members)];
    }

    public ScoredSubset Assess(int[] members)
    {
        FillKeys(members);
        return Score(members, changed: 0, sign: 0);
    }

    /// <summary>A subset that was tried is not proposed again. One that was kept is a start for later climbs.</summary>
    public void Record(int[] members, bool isKept)
    {
        _tried.Add(IdOf(members));
        if (isKept)
        {
            _kept.Add(members);
        }
    }

    private double PenaltyOf(int members) =>
        PenaltyOfSubset
        + (ShareOfLogChoices * Math.Log(partitions.Length) * Math.Min(members, PenalizedMembers))
        + (PenaltyOfFurtherMember * members);

    private IEnumerable<int[]> StartsFrom(ScoredSubset[] singles)
    {
        yield return singles[0].Members;
        yield return singles[_random.Next(Math.Min(GoodSingles, singles.Length))].Members;
        yield return _kept.Count > 0 ? _kept[_random.Next(_kept.Count)] : [_random.Next(partitions.Length)];
        foreach (int size in SizesOfRandomStarts.Where(size => size <= _categories.Length))
        {
            yield return [.. Rows.Take(_categories, Sorting.Shuffled(_categories.Length, _random)[..size]).Order()];
        }
    }

    private void HillClimb(int[] start)
    {
        var current = Assess(start);
        while (
            NeighborsOf(current.Members).MaxBy(subset => subset.PenalizedEvidence) is { } best
            && best.PenalizedEvidence > current.PenalizedEvidence
        )
        {
            current = best;
        }
    }

    private List<ScoredSubset> NeighborsOf(int[] members)
    {
        FillKeys(members);
        var used = members.Select(member => partitions[member].Feature).ToHashSet();
        var larger = Enumerable
            .Range(0, members.Length < MostMembers ? partitions.Length : 0)
            .Where(place => !used.Contains(partitions[place].Feature))
            .Select(place => Score([.. members.Append(place).Order()], place, sign: 1));
        var smaller = members
            .Where(_ => members.Length > 1)
            .Select(place => Score(Array.FindAll(members, member => member != place), place, sign: -1));
        return [.. larger, .. smaller];
    }

    /// <summary>Scores the subset that the keys stand for, with one partition added or taken away.</summary>
    private ScoredSubset Score(int[] members, int changed, int sign)
    {
        if (!_seen.TryGetValue(IdOf(members), out var subset))
        {
            var (evidence, variance) = _evidence.Of(_keys, sign * partitions[changed].Multiplier, _parts[changed]);
            subset = new ScoredSubset(members, evidence - PenaltyOf(members.Length), variance);
            _seen[IdOf(members)] = subset;
        }

        return subset;
    }

    private long IdOf(int[] members) => members.Sum(member => partitions[member].Multiplier);

    private void FillKeys(int[] members)
    {
        Array.Clear(_keys);
        foreach (int member in members)
        {
            long multiplier = partitions[member].Multiplier;
            int[] own = _parts[member];
            for (int row = 0; row < own.Length; row++)
            {
                _keys[row] += multiplier * own[row];
            }
        }
    }
}
