namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>The background of a Shapley game: the typical training rows that a query is compared with.</summary>
internal static class Background
{
    public const int MostRows = 1024;

    private const int FewestRows = 32;

    // In nanoseconds.
    private const double Budget = 7.5e8;

    /// <summary>The rows behind the base score.</summary>
    public static int[] RowsOf(IFittedModel model) =>
        TypicalRows(model.Training.Outcomes, QueryCosts.Afford(Budget, model.Costs.Prediction, FewestRows, MostRows));

    /// <summary>The mean of each score over those rows.</summary>
    public static double[] BaseScores(IFittedModel model, Execution execution)
    {
        var scores = ScoresOf(model, model.Training.Values.TakeRows(RowsOf(model)), execution);
        return [.. Enumerable.Range(0, scores.Columns).Select(slot => scores.Column(slot).Average(score => (double)score))];
    }

    public static RowMatrix<float> ScoresOf(IFittedModel model, RowMatrix<float> rows, Execution execution)
    {
        var scores = new RowMatrix<float>(rows.Rows, model.Training.Outcomes.ClassCount);
        execution.For(rows.Rows, model.CreatePredictor, (predictor, row) => predictor.Predict(rows[row], scores[row]));
        return scores;
    }

    /// <summary>Rows evenly spaced along the labels by their weights, so that a few already stand for all.</summary>
    public static int[] TypicalRows(Outcomes outcomes, int count)
    {
        var rows = new List<int>();
        double spacing = outcomes.Weights.Sum() / count;
        double passed = 0;
        foreach (int row in Sorting.Shuffled(outcomes.Count, new Random(0)).OrderBy(row => outcomes.Values[row]))
        {
            passed += outcomes.Weights[row];
            while ((rows.Count + 0.5) * spacing < passed)
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    /// <summary>An order of typical rows in steps of the golden ratio along their labels, so that the first few stand for all.</summary>
    public static int[] ScatteredOrder(int count)
    {
        int[] turns = [.. Enumerable.Range(0, count).OrderBy(turn => (turn + 1) * MathNet.Numerics.Constants.GoldenRatio % 1)];
        int[] scattered = Sorting.Identity(count);
        Array.Sort(turns, scattered);
        return scattered;
    }
}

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
