namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>Rows that mix two training rows, like those that a Shapley walk passes, with a model's scores of them.</summary>
internal static class HybridRows
{
    private const int FewestRows = 256;
    private const int MostRows = 1 << 16;
    private const int MostForEachTrainingRow = 32;
    private const int MostValues = 1 << 22;

    // In nanoseconds.
    private const double Budget = 6e8;

    /// <summary>How many of them a surrogate learns from.</summary>
    public static int CountFor(IFittedModel model)
    {
        var (values, _, outcomes) = model.Training;
        int most = Math.Min(
            MostValues / (values.Columns + outcomes.ClassCount),
            MostForEachTrainingRow * Math.Min(values.Rows, MostRows)
        );
        return QueryCosts.Afford(Budget, model.Costs.Prediction, FewestRows, Math.Clamp(most, FewestRows, MostRows));
    }

    public static ScoredRows Draw(IFittedModel model, Players players, int count, Execution execution)
    {
        var (values, _, outcomes) = model.Training;
        var rows = new RowMatrix<float>(count, values.Columns);
        int[] parents = Background.TypicalRows(outcomes, rows.Rows);
        int[] order = Sorting.Identity(players.Count);
        var random = new Random(0);
        for (int row = 0; row < rows.Rows; row++)
        {
            values[parents[random.Next(parents.Length)]].CopyTo(rows[row]);
            var other = values[parents[random.Next(parents.Length)]];
            Sorting.Shuffle(order, random);

            // A whole training row would be its own neighbour, which new rows are not.
            foreach (int player in order.AsSpan(0, random.Next(1, Math.Max(2, players.Count))))
            {
                players.Copy(player, other, rows[row]);
            }
        }

        return new ScoredRows(rows, Background.ScoresOf(model, rows, execution));
    }
}

/// <summary>Rows, with a model's scores of each.</summary>
internal sealed record ScoredRows(RowMatrix<float> Rows, RowMatrix<float> Scores);
