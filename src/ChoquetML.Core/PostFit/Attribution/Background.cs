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
