using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Models;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// Takes the walks of <see cref="ShapleySampling"/> to one query, each in one order and in its reverse: under a surrogate alone, or
/// under the model too.
/// </summary>
internal sealed class QueryWalker
{
    private readonly SlotScorer _scorer;
    private readonly Surrogate _surrogate;
    private readonly float[] _query;
    private readonly float[] _row;
    private readonly double _queryScore;

    public QueryWalker(IFittedModel model, Surrogate surrogate, float[] query)
    {
        _scorer = new SlotScorer(model, surrogate.Slot);
        _surrogate = surrogate;
        _query = query;

        // Vectors that the query carries after its features stay within reach of the row.
        _row = [.. query];
        _queryScore = Predict();
        Total = _queryScore - surrogate.StartScores.Average();
        Leaves = surrogate.LeavesOf(query);
    }

    /// <summary>The query, as the surrogate sees it.</summary>
    public byte[] Leaves { get; }

    /// <summary>What the pushes sum to.</summary>
    public double Total { get; }

    /// <summary>How many times the model has been asked.</summary>
    public int Predictions { get; private set; }

    /// <summary>Writes each player's step under the surrogate.</summary>
    public void WalkSurrogate(int walk, Span<double> steps)
    {
        var (start, order) = RouteOf(walk);
        steps.Clear();
        _surrogate.AddHalfSteps(start, order, Leaves, steps);
        Array.Reverse(order);
        _surrogate.AddHalfSteps(start, order, Leaves, steps);
    }

    /// <summary>Writes how much of some players' steps the surrogate misses. The other players cost no prediction.</summary>
    public void WalkResiduals(int walk, bool[] isMeasured, Span<double> residuals)
    {
        WalkSurrogate(walk, residuals);
        foreach (ref double step in residuals)
        {
            step = -step;
        }

        var (start, order) = RouteOf(walk);
        AddHalfSteps(start, order, isMeasured, residuals);
        Array.Reverse(order);
        AddHalfSteps(start, order, isMeasured, residuals);
    }

    private (int Start, int[] Order) RouteOf(int walk)
    {
        int start = _surrogate.StartOrder[walk];
        return (start, ShapleySampling.OrderOf(start, _surrogate.Players));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddHalfSteps(int start, int[] order, bool[] isMeasured, Span<double> steps)
    {
        var players = _surrogate.Players;
        _surrogate.Starts[start].CopyTo(_row);
        double? score = _surrogate.StartScores[start];
        foreach (int player in order)
        {
            if (!players.Differ(player, _query, _row))
            {
                continue;
            }

            if (!isMeasured[player])
            {
                players.TryCopy(player, _query, _row);
                score = null;
                continue;
            }

            double before = score ?? Predict();
            players.TryCopy(player, _query, _row);
            score = player == order[^1] ? _queryScore : Predict();
            steps[player] += (score.Value - before) / 2;
        }
    }

    private double Predict()
    {
        Predictions++;
        return _scorer.Of(_row);
    }
}
