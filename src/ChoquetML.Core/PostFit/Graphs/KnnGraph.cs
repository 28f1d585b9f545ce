using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>A <see cref="KnnModel"/> as a scan of all its rows.</summary>
internal sealed class KnnGraph(KnnModel model, Graph graph)
{
    // Makes any difference of category codes pass the cap, and stands for the distance of a row that is not on the shortlist.
    private const double Huge = 1e300;

    private readonly Outcomes _outcomes = model.Training.Outcomes;
    private readonly VoteRule _rule = model.Votes;

    public Tensor Scores(Tensor values)
    {
        var distances = Distances(PointOf(values));
        var isNeighbor = Nearest(distances, _rule.Neighbors, _rule.Ties);
        var weights = _outcomes.Weights.Select(
            (weight, row) => weight * (_rule.ClassFactors.Length == 0 ? 1 : _rule.ClassFactors[_outcomes.ClassOf(row)])
        );
        var votes = isNeighbor.AsNumber * Closeness(distances) * graph.Numbers(weights);
        var total = votes.Sum;
        var shares = votes / total;
        return _outcomes.Task is Regression ? shares.Dot(_outcomes.Values) : Tally(isNeighbor, shares, total, distances);
    }

    private Tensor PointOf(Tensor values)
    {
        var space = model.Space;
        var point = values.Unless(values.IsNaN, graph.Numbers(space.ImputedValues));
        point = Array.Exists(space.Blends, blend => blend is not null)
            ? CurveGraph.OfBlends(point, space.Blends, slopeWithout: 1)
            : point;
        if (space.Whitening is not { Means: var means, Root: var root })
        {
            return point;
        }

        var byColumn = Enumerable.Range(0, root.Columns).SelectMany(column => root.Column(column));
        var transposed = graph.Numbers(byColumn, root.Columns, root.Rows);
        return (point - graph.Numbers(means)).Times(transposed);
    }

    private Tensor Distances(Tensor point)
    {
        var (rule, index) = (model.Space.Rule, model.Index);
        var rows = graph.Numbers(index.Points.TakeRows(index.RowsOfPoint.GroupOf));
        var scales = graph.Numbers(
            rule.Scales.Select((scale, feature) => rule.Categorical[feature] ? Math.Sign(scale) * Huge : scale)
        );
        var gaps = (point.Shaped(0, 1, -1) - rows).Abs * scales;
        gaps = rule.Categorical.Contains(true)
            ? gaps.AtMost(graph.Numbers(rule.Categorical.Select(isCategory => isCategory ? 1 : Huge)))
            : gaps;
        Tensor? isDropped = null;
        Tensor Under(Metric metric)
        {
            var distances = IntegralGraph.Distances(gaps, metric).Shaped(0, -1);
            return isDropped is null ? distances : distances.Unless(isDropped, Huge);
        }

        foreach (var shortlist in index.Shortlists)
        {
            int size = Math.Min(_outcomes.Count, shortlist.SizeFor(_rule.Neighbors));
            isDropped = !Nearest(Under(shortlist.Metric), size, TieRule.All);
        }

        return Under(index.Metric);
    }

    private Tensor Nearest(Tensor distances, int k, TieRule ties)
    {
        var kth = distances.Top(k, ofLargest: false).Values.Largest;
        var width = kth.AtMost(model.Index.TieReach) * Tolerance.Tie;
        var isWithin = distances <= kth + width;
        if (ties == TieRule.All)
        {
            return isWithin;
        }

        var isNearer = distances < kth - width;
        var isTied = isWithin & !isNearer;
        return isNearer | (isTied & (isTied.AsNumber.RunningSum + isNearer.AsNumber.Sum <= graph.Scalar(k)));
    }

    private Tensor Closeness(Tensor distances)
    {
        var nearest = distances.Least;
        switch (_rule.Weighting)
        {
            case VoteWeighting.InverseDistance:
                return (nearest / distances).Unless(distances <= nearest, 1);
            case VoteWeighting.Tuned:
                var behind = (distances - nearest) / _rule.Bandwidth;
                return (-(behind * behind)).Exp;
            default:
                return graph.Scalar(1);
        }
    }

    /// <summary>The steps of <see cref="ClassTally"/>.</summary>
    private Tensor Tally(Tensor isNeighbor, Tensor votes, Tensor totalVotes, Tensor distances)
    {
        int classes = _outcomes.ClassCount;
        graph.Reserve((long)_outcomes.Count * classes);
        var isOfClass = graph
            .Numbers(_outcomes.Values, _outcomes.Count, 1)
            .Is(graph.Numbers(Enumerable.Range(0, classes).Select(label => (double)label)))
            .AsNumber;
        var prior = graph.Numbers(_rule.PriorVotes.Length == 0 ? new double[classes] : _rule.PriorVotes) / totalVotes;
        var shares = prior + votes.Times(isOfClass);
        var hasVoters = isNeighbor.AsNumber.Times(isOfClass) > 0;
        var top = shares.Unless(!hasVoters, 0).Largest;
        var isLevel = hasVoters & (shares >= top * (1 - ClassTally.SplitTolerance));
        var lead = graph.Scalar(0);
        if (_rule.Ties == TieRule.All)
        {
            var meanDistances = (votes * distances).Times(isOfClass).Unless(!isLevel, Huge);
            var leads = isLevel & (isLevel.AsNumber.Sum > 1) & (meanDistances <= meanDistances.Least * (1 + (2 * Tolerance.Tie)));
            lead = leads.AsNumber * top * ClassTally.TieBonus;
        }

        double even = _rule.Smoothing / _rule.Neighbors;
        return (shares.Unless(isLevel, top) + lead + (even / classes)) / (prior.Sum + lead.Sum + (1 + even));
    }
}
