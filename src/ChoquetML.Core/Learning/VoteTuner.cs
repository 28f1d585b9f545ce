namespace ChoquetML;

/// <summary>Chooses the bandwidth of soft votes by leave-one-out.</summary>
internal static class VoteTuner
{
    public const int Neighbors = 60;

    public static VoteRule Tune(PointIndex index, FitContext context)
    {
        var outcomes = context.Outcomes;
        var search = new NeighborIndex(index, query => query);
        int[] rows = outcomes.SampleRows(1000, context.Settings.Seed);
        int k = Math.Min(Neighbors, outcomes.Count);
        var rule = new VoteRule(k, TieRule.All, VoteWeighting.Tuned, 0.5, 1, outcomes.IsRegression || context.Settings.Objective != TuningObjective.BalancedAccuracy ? 0 : 1);
        if (outcomes.Count < 2)
        {
            return rule;
        }

        Voter[][] voters = [.. rows.Select(row => search.SearchAround(row, k).Select(n => new Voter(outcomes.Values[n.Row], outcomes.Weights[n.Row], n.Distance)).ToArray())];
        double[] factors = rule.ClassFactors(outcomes);
        double scale = Math.Max(1e-12, voters.Average(list => list[^1].Distance));
        double Loss(VoteRule candidate) => rows.Select((row, i) =>
        {
            candidate.Weigh(voters[i], factors);
            var shares = voters[i].GroupBy(v => v.Outcome).Select(g => (g.Key, Share: g.Sum(v => v.Vote)));
            return outcomes.IsRegression
                ? Math.Pow(Tally.Mean(voters[i]) - outcomes.Values[row], 2)
                : factors[outcomes.ClassOf(row)] * shares.Sum(s => (s.Share * s.Share) - (s.Key == outcomes.Values[row] ? 2 * s.Share : 0));
        }).Sum();
        rule = Enumerable.Range(0, 14).Select(step => rule with { Bandwidth = scale * Math.Pow(2, -step / 2.0) }).MinBy(Loss)!;
        context.Choose($"Votes: the {k} nearest rows vote, falling by a factor e over a distance of {rule.Bandwidth:G3}.");
        return rule;
    }
}
