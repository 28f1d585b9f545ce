using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Experiments;

/// <summary>
/// Adds up how well rows were predicted. Unlike ML.NET's evaluators it drops no row: one that gets no prediction, or whose class
/// the model never saw, is an error.
/// </summary>
/// <param name="truth">The true labels of the table whose rows are predicted.</param>
internal sealed class Scorecard(Column truth)
{
    // ML.NET's floor, so that the two log-losses can be compared.
    private const double LeastProbability = 1e-15;

    private readonly int[] classRows = new int[(truth as TextColumn)?.Categories.Count ?? 0];
    private readonly int[] classHits = new int[(truth as TextColumn)?.Categories.Count ?? 0];
    private readonly List<double> targets = [];
    private double logLoss,
        squaredError,
        absoluteError;

    public int Rows { get; private set; }

    /// <summary>The number of rows that got no prediction, because all their features are missing.</summary>
    public int Unpredicted { get; private set; }

    public double Accuracy => classHits.Sum() / (double)Rows;

    /// <summary>The mean recall of the classes that have rows.</summary>
    public double BalancedAccuracy => Enumerable.Range(0, classRows.Length).Where(code => classRows[code] > 0).Average(Recall);

    public double LogLoss => logLoss / Rows;

    public double RootMeanSquaredError => Math.Sqrt(squaredError / Rows);

    public double MeanAbsoluteError => absoluteError / Rows;

    /// <summary>NaN if all true values are equal.</summary>
    public double RSquared =>
        targets.Average() is var mean && targets.Sum(target => (target - mean) * (target - mean)) is > 0 and var spread
            ? 1 - (squaredError / spread)
            : double.NaN;

    /// <summary>The figure that distances are compared by.</summary>
    public double Headline => truth is TextColumn ? BalancedAccuracy : RSquared;

    public double Recall(int code) => classHits[code] / (double)classRows[code];

    /// <summary>Scores some rows by a classifier's predictions for them.</summary>
    public void AddClasses(int[] rows, IEnumerable<Prediction> predictions, IReadOnlyList<string> modelClasses)
    {
        var labels = (TextColumn)truth;
        var slots = modelClasses.Index().ToDictionary(each => each.Item, each => each.Index);
        int[] slotOf = [.. labels.Categories.Select(name => slots.GetValueOrDefault(name, -1))];
        foreach (var (row, prediction) in rows.Zip(predictions))
        {
            int code = labels.Codes[row],
                slot = prediction.IsUsable ? slotOf[code] : -1;
            Count(prediction);
            classRows[code]++;
            classHits[code] += slot >= 0 && slot == prediction.Class ? 1 : 0;
            logLoss -= Math.Log(Math.Clamp(slot < 0 ? 0 : prediction.Scores[slot], LeastProbability, 1));
        }
    }

    /// <summary>
    /// Scores some rows by a regression's predictions for them; <paramref name="fallback"/> stands in for a missing prediction.
    /// </summary>
    public void AddValues(int[] rows, IEnumerable<Prediction> predictions, double fallback)
    {
        foreach (var (row, prediction) in rows.Zip(predictions))
        {
            double target = ((NumberColumn)truth).Values[row],
                error = (prediction.IsUsable ? prediction.Scores[0] : fallback) - target;
            Count(prediction);
            targets.Add(target);
            (squaredError, absoluteError) = (squaredError + (error * error), absoluteError + Math.Abs(error));
        }
    }

    private void Count(Prediction prediction) => (Rows, Unpredicted) = (Rows + 1, Unpredicted + (prediction.IsUsable ? 0 : 1));
}
