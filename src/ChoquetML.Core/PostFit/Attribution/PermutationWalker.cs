namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>Turns rows into one query, a player at a time, and measures the steps that one of a model's scores takes. For one thread.</summary>
internal sealed class PermutationWalker(IFittedModel model, int slot, Players players, float[] query)
{
    private readonly IPredictor _predictor = model.CreatePredictor();
    private readonly float[] _scores = new float[model.Training.Outcomes.ClassCount];

    // Vectors that the query carries after its features stay within reach of the row.
    private readonly float[] _row = [.. query];
    private double? _queryScore;

    public double QueryScore => _queryScore ??= Predict(query);

    /// <summary>How many times the model has been asked.</summary>
    public int Predictions { get; private set; }

    /// <summary>
    /// Writes each player's mean step in an order and in its reverse, which cancels what two players do together.
    /// </summary>
    /// <param name="startScore">Its score, if that is known.</param>
    /// <param name="order">The players. It is left as it was.</param>
    /// <param name="isMeasured">Whose steps are wanted. The other players get 0, and cost no prediction.</param>
    public void WriteMarginals(ReadOnlySpan<float> start, double? startScore, int[] order, bool[] isMeasured, Span<double> steps)
    {
        steps.Clear();
        for (int direction = 0; direction < 2; direction++)
        {
            start.CopyTo(_row);
            startScore ??= Predict(_row);
            AddHalfMarginals(startScore, order, isMeasured, steps);
            Array.Reverse(order);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddHalfMarginals(double? score, int[] order, bool[] isMeasured, Span<double> steps)
    {
        foreach (int player in order)
        {
            if (!players.Differ(player, query, _row))
            {
                continue;
            }

            if (!isMeasured[player])
            {
                players.Copy(player, query, _row);
                score = null;
                continue;
            }

            double before = score ?? Predict(_row);
            players.Copy(player, query, _row);
            score = player == order[^1] ? QueryScore : Predict(_row);
            steps[player] += (score.Value - before) / 2;
        }
    }

    private double Predict(float[] row)
    {
        Predictions++;
        _predictor.Predict(row, _scores);
        return _scores[slot];
    }
}
