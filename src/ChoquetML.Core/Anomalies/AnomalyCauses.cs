namespace ChoquetML.Core.Anomalies;

/// <summary>A value that adds to a row's anomaly score.</summary>
/// <param name="Usual">The median, or the commonest category, of the rows that are nearest in all other features.</param>
/// <param name="Amount">How far the score would fall with that value instead. Copies share it.</param>
internal readonly record struct AnomalyCause(int Feature, float Usual, double Amount);

/// <summary>Counterfactual explanations of a score: each value in turn gives way to the one that the others suggest.</summary>
/// <remarks>So of two values that only clash with each other both are named, each with the value that would suit the other.</remarks>
internal sealed class AnomalyCauses(AnomalyModel model, AnomalyQuery query)
{
    // Each try takes two scans, so only the features that differ most from the neighbours' get one.
    private const int MostTries = 24;

    // Any value can be bettered a little.
    private const double LeastShareOfLargest = 0.25;

    private readonly AnomalyScorer _scorer = model.Scorer;

    /// <summary>A score shared out among the features: in proportion to its causes, or evenly if it has none.</summary>
    public static double[] Shares(AnomalyCause[] causes, double score, int features)
    {
        double[] shares = [.. Enumerable.Repeat(causes.Length == 0 ? score / features : 0, features)];
        double total = causes.Sum(cause => cause.Amount);
        Array.ForEach(causes, cause => shares[cause.Feature] = score * cause.Amount / total);
        return shares;
    }

    /// <summary>The causes, the largest first.</summary>
    public AnomalyCause[] Find()
    {
        var around = _scorer.Around(query);
        double score = _scorer.Scale.Score(around);
        double[] gaps = GapsTo(around.Neighbors);
        var tried = Enumerable
            .Range(0, gaps.Length)
            .Where(feature => !float.IsNaN(query.Values[feature]))
            .GroupBy(feature => model.Space.Copies.GroupOf[feature] is >= 0 and int group ? group : ~feature)
            .OrderByDescending(copies => (copies.Max(SurprisalOf), copies.Sum(feature => gaps[feature])))
            .Take(MostTries)
            .Select(copies => Try([.. copies], score))
            .ToArray();
        static double Total(AnomalyCause[] copies) => copies.Sum(cause => cause.Amount);
        double least = LeastShareOfLargest * tried.Select(Total).DefaultIfEmpty().Max();
        var strong = tried.Where(copies => Total(copies) > 0 && Total(copies) >= least);
        return [.. strong.OrderByDescending(Total).SelectMany(copies => copies)];
    }

    private double SurprisalOf(int feature) => _scorer.Unseen.Surprisal(feature, query.Values[feature], query.Stored is not null);

    private double[] GapsTo(List<int> neighbors)
    {
        var scaling = model.Space.Scaling;
        double[] point = scaling.Project(query.Values);
        var nearest = neighbors.Take(ReferenceRows.NeighborRows).Select(place => _scorer.Reference.Rows[place]);
        double[][] others = [.. nearest.Select(row => scaling.Project(model.Stored.Values[row]))];
        double SumOfGaps(int feature) => others.Sum(other => scaling.Rule.Gap(feature, point[feature], other[feature]));
        return [.. model.Space.Weights.Select((weight, feature) => weight * SumOfGaps(feature))];
    }

    private AnomalyCause[] Try(int[] copies, double score)
    {
        var changed = query with { Values = [.. query.Values] };
        Array.ForEach(copies, feature => changed.Values[feature] = float.NaN);
        var neighbors = _scorer.Around(changed).Neighbors;
        Array.ForEach(copies, feature => changed.Values[feature] = UsualAmong(neighbors, feature));
        double fall =
            AnomalyScorer.Combine(score, copies.Max(SurprisalOf))
            - (double)AnomalyScorer.Combine(_scorer.Scale.Score(_scorer.Around(changed)), surprisal: 0);
        int[] odd = Array.FindAll(copies, feature => changed.Values[feature] != query.Values[feature]);
        return Array.ConvertAll(odd, feature => new AnomalyCause(feature, changed.Values[feature], fall / odd.Length));
    }

    private float UsualAmong(List<int> neighbors, int feature)
    {
        var values = neighbors.Select(place => model.Stored.Values[_scorer.Reference.Rows[place], feature]);
        float[] known = [.. values.Where(value => !float.IsNaN(value)).Order()];
        return known.Length == 0 ? (float)model.Space.Scaling.ImputedValues[feature]
            : model.Stored.Categorical[feature] ? known.GroupBy(code => code).MaxBy(same => same.Count())!.Key
            : known[known.Length / 2];
    }
}
