using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>
/// Adds up how well a table's labelled rows were predicted, by a model and by a baseline that knows only the training labels.
/// Unlike ML.NET's evaluators it drops no row.
/// </summary>
internal abstract class Scorecard
{
    public int Rows { get; private set; }

    /// <summary>The number of rows that got no prediction, because all their features are missing.</summary>
    public int Unpredicted { get; private set; }

    /// <summary>The figure that distances are compared by.</summary>
    public abstract double Headline { get; }

    /// <summary>Empty unless a coverage is asked for.</summary>
    public CoverageScorecard Coverage { get; } = new();

    /// <param name="training">The table that is learned from.</param>
    /// <param name="test">The table whose rows are predicted.</param>
    /// <param name="isCharted">Whether to keep what only charts need, which costs memory for each row.</param>
    /// <param name="positive">Of two classes, the one that thresholds are for; null for the rarer.</param>
    /// <param name="threshold">The threshold that the predictions are made with, if one was set.</param>
    public static Scorecard For(
        Dataset training,
        Dataset test,
        bool isCharted,
        string? positive = null,
        double? threshold = null
    ) =>
        training.IsRegression
            ? new ValueScorecard((NumberColumn)training.Label!, (NumberColumn)test.Label!, isCharted)
            : new ClassScorecard((TextColumn)training.Label!, (TextColumn)test.Label!, isCharted, positive, threshold);

    /// <summary>Scores the predictions of a model that was fitted on some training rows.</summary>
    /// <param name="trainingRows">The rows that the model saw, and the only ones that the baseline sees.</param>
    /// <param name="modelClasses">The classes of the model's scores, in their order.</param>
    /// <param name="predictions">Each test row, with its prediction.</param>
    public abstract void Add(
        int[] trainingRows,
        IReadOnlyList<string> modelClasses,
        IEnumerable<(int Row, RowPrediction Prediction)> predictions
    );

    protected void Count(RowPrediction prediction)
    {
        Rows++;
        Unpredicted += prediction.IsUsable ? 0 : 1;
    }
}
