using MathNet.Numerics.Statistics;

namespace ChoquetML;

/// <summary>
/// Tunes soft votes by leave-one-out: how fast they fall with distance, and how many prior votes the classes start with.
/// It averages over a grid, by how well each cell does, which is steadier on small data than picking the best cell.
/// </summary>
internal sealed class VoteTuner
{
    public const int Neighbors = 80;

    // Trials share neighbours, so their summed log-loss overstates the evidence for a cell by about this factor.
    private const double ClassTemperature = 3;

    /// <summary>As shares of the depth of a neighbour list.</summary>
    private static readonly double[] Bandwidths = [.. Enumerable.Range(-8, 11).Select(step => Math.Pow(2, step / 2.0))];

    private static readonly double[] Priors = [0.03, 0.25, 2];

    private readonly Outcomes _outcomes;
    private readonly Trials _trials;
    private readonly bool _balanced;
    private readonly double[] _trialWeights;

    private VoteTuner(FitContext context, Trials trials)
    {
        _outcomes = context.Outcomes;
        _trials = trials;
        _balanced = !_outcomes.IsRegression && context.Settings.Objective == TuningObjective.BalancedAccuracy;
        _trialWeights = trials.Weights(_balanced);
    }

    public static VoteRule Tune(PointIndex index, FitContext context)
    {
        var rule = new VoteRule(
            Math.Min(Neighbors, context.Outcomes.Count),
            context.Settings.Ties,
            VoteWeighting.Tuned,
            Smoothing: 0
        );
        if (context.Outcomes.AreAllEqual)
        {
            return rule with { Smoothing = FitSettings.DefaultSmoothing };
        }

        var trials = context.TrialsFor(index.Metric.Groups.Count);
        var tuner = new VoteTuner(context, trials);
        var lists = trials.Neighbors(index, rule.Neighbors, FitProgress.Tuning);
        double depth = Trials.Depth(lists);
        var cells = Bandwidths
            .SelectMany(bandwidth =>
            {
                context.Execution.Cancellation.ThrowIfCancellationRequested();
                return tuner
                    .Losses(lists, rule with { Bandwidth = bandwidth * depth })
                    .Zip(Priors, (loss, prior) => (Loss: loss, Bandwidth: bandwidth * depth, Prior: prior));
            })
            .ToArray();
        double least = cells.Min(cell => cell.Loss);
        double[] support = [.. cells.Select(cell => Math.Exp(least - cell.Loss))];
        double GeometricMean(IEnumerable<double> values) =>
            Math.Exp(values.Zip(support, (value, weight) => weight * Math.Log(value)).Sum() / support.Sum());

        rule = rule with { Bandwidth = GeometricMean(cells.Select(cell => cell.Bandwidth)) };
        context.Choose(
            $"Votes: the {rule.Neighbors} nearest rows vote; a vote falls to 37% at a distance of {rule.Bandwidth:G3} behind the nearest row."
        );
        return context.Outcomes.IsRegression
            ? rule
            : tuner.WithClasses(rule, GeometricMean(cells.Select(cell => cell.Prior)), context);
    }

    private VoteRule WithClasses(VoteRule rule, double prior, FitContext context)
    {
        // A class without rows counts as the smallest one or less, so that it keeps a small probability and cannot win.
        double floor = Math.Min(1, _trials.ClassWeights.Where(weight => weight > 0).Min());
        double[] sizes = [.. _trials.ClassWeights.Select(weight => Math.Max(weight, floor))];
        (double largest, double total) = (sizes.Max(), sizes.Sum());
        double[] factors = [.. sizes.Select(size => Factor(size, largest))];
        context.Choose(
            $"Objective: {context.Settings.Objective}. The classes share {prior:G2} prior votes{(_balanced ? ", and votes are divided by class size" : "")}."
        );
        return rule with
        {
            ClassFactors = factors,
            PriorVotes = [.. sizes.Zip(factors, (size, factor) => prior * size / total * factor)],
        };
    }

    /// <summary>A little less than the inverse size, because the votes for a small class are noisy.</summary>
    private double Factor(double size, double largest) => _balanced ? Math.Pow(Math.Max(size / largest, 0.25), 0.15) / size : 1;

    /// <summary>The loss for each prior; only one for regression, which has no prior.</summary>
    private double[] Losses(Voter[][] lists, VoteRule rule) =>
        _outcomes.IsRegression ? [RegressionLoss(lists, rule)] : ClassLosses(lists, rule);

    private double RegressionLoss(Voter[][] lists, VoteRule rule)
    {
        double squares = 0;
        for (int trial = 0; trial < lists.Length; trial++)
        {
            if (lists[trial].Length > 0)
            {
                rule.Weigh(lists[trial]);
                squares += _trialWeights[trial] * Math.Pow(Tally.Mean(lists[trial]) - _outcomes.Values[_trials.Rows[trial]], 2);
            }
        }

        return NeighborLoss.OfSquaredErrors(squares / ArrayStatistics.PopulationVariance(_outcomes.Values), lists.Length);
    }

    private double[] ClassLosses(Voter[][] lists, VoteRule rule)
    {
        double[] sizes = _trials.ClassWeights;
        (double largest, double total) = (sizes.Max(), sizes.Sum());
        double[] factors = [.. sizes.Select(size => size > 0 ? Factor(size, largest) : 0)];
        double priorMass = sizes.Zip(factors, (size, factor) => size * factor / total).Sum();
        double[] losses = new double[Priors.Length];
        for (int trial = 0; trial < lists.Length; trial++)
        {
            int own = _outcomes.ClassOf(_trials.Rows[trial]);
            double size = _trials.ClassWeightWithout(_trials.Rows[trial], own);
            double factor = Factor(size, largest);
            (double votes, double forOwn, double forOthers) = (lists[trial].Length > 0 ? rule.Weigh(lists[trial]) : 0, 0, 0);
            foreach (var voter in lists[trial])
            {
                (voter.Outcome == own ? ref forOwn : ref forOthers) +=
                    votes * voter.Vote * (voter.Outcome == own ? factor : factors[(int)voter.Outcome]);
            }

            double othersPrior = Math.Max(0, priorMass - (sizes[own] * factors[own] / total));
            for (int i = 0; i < Priors.Length; i++)
            {
                double support = forOwn + (Priors[i] * size * factor / total);
                losses[i] -=
                    _trialWeights[trial]
                    * Math.Log(support / (support + forOthers + (Priors[i] * othersPrior)))
                    / ClassTemperature;
            }
        }

        return losses;
    }
}
