namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// The Shapley values of one score, by sampling permutations (Štrumbelj and Kononenko, 2014). A typical training row is turned
/// into the query one feature at a time, and a feature's value, which users know as its push, is the mean step that the score
/// takes at its turn.
/// </summary>
internal static class ShapleySampling
{
    private const double Budget = 1.5e9;
    private const int FewestWalks = 12;

    /// <summary>One value for each column. They sum to the query's score less the base.</summary>
    /// <param name="slot">The place of the score.</param>
    /// <param name="baseScore">That of <see cref="Background.BaseScores"/>.</param>
    public static Estimate[] Of(IFittedModel model, float[] query, int slot, double baseScore, Execution execution)
    {
        var players = new Players(model.Training, execution);
        var quick = model.StandIn;
        int walks = QueryCosts.Afford(Budget, 2 * players.Count * quick.Costs.Prediction, FewestWalks, Background.MostRows);
        var starts = model.Training.Values.TakeRows(Background.TypicalRows(model.Training.Outcomes, walks));

        bool[] everyone = [.. Enumerable.Repeat(true, players.Count)];
        var steps = new RowMatrix<double>(starts.Rows, players.Count);
        execution.For(
            starts.Rows,
            () => new PermutationWalker(quick, slot, players, query),
            (walker, walk) => walker.WriteMarginals(starts[walk], startScore: null, OrderOf(walk, players), everyone, steps[walk])
        );

        Estimate[] attributions = [.. Enumerable.Range(0, players.Count).Select(player => Moments.Of(steps.Column(player)).Mean)];
        return players.Share(SummingTo(new PermutationWalker(model, slot, players, query).QueryScore - baseScore, attributions));
    }

    public static int[] OrderOf(int walk, Players players) => Sorting.Shuffled(players.Count, new Random(walk));

    /// <summary>Walks from fewer rows than the base has, or under a stand-in, miss the total a little. The values share that by size.</summary>
    public static Estimate[] SummingTo(double total, Estimate[] attributions)
    {
        double missing = total - attributions.Sum(attribution => attribution.Value);
        double size = attributions.Sum(attribution => Math.Abs(attribution.Value));
        double ShareOf(Estimate own) => size > 0 ? Math.Abs(own.Value) / size : 1.0 / attributions.Length;
        return Array.ConvertAll(attributions, own => own with { Value = own.Value + (missing * ShareOf(own)) });
    }
}

/// <summary>The running moments of some samples: their count, their sum and that of their squares.</summary>
internal readonly record struct Moments(double Count, double Sum, double Squares)
{
    /// <summary>The mean, with its standard error; that of one sample is 0.</summary>
    public Estimate Mean =>
        new(Sum / Count, Count > 1 ? Math.Sqrt(Math.Max(0, Squares - (Sum * Sum / Count)) / (Count - 1) / Count) : 0);

    public static Moments Of(IEnumerable<double> samples) => samples.Aggregate(default(Moments), (sums, each) => sums.With(each));

    public Moments With(double value) => new(Count + 1, Sum + value, Squares + (value * value));
}
