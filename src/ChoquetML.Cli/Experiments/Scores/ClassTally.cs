using System.Runtime.InteropServices;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>Adds up which classes were predicted for which, and how probable the true one was thought to be.</summary>
internal sealed class ClassTally(int classCount)
{
    /// <summary>Stands for the predicted class of a row that got no prediction.</summary>
    public const int NoClass = -1;

    // ML.NET's floor, so that the two log-losses can be compared.
    private const double LeastProbability = 1e-15;

    private readonly int[] classRows = new int[classCount];
    private readonly Dictionary<(int Actual, int Predicted), int> cells = [];
    private double logLoss;

    /// <summary>The cells of the confusion matrix that are not 0; with thousands of classes, few of all.</summary>
    public IReadOnlyDictionary<(int Actual, int Predicted), int> Cells => cells;

    /// <summary>The classes that have rows.</summary>
    public IEnumerable<int> TestedClasses => Enumerable.Range(0, classCount).Where(code => classRows[code] > 0);

    public double Accuracy => TestedClasses.Sum(Hits) / (double)classRows.Sum();

    public double BalancedAccuracy => TestedClasses.Average(Recall);

    public double LogLoss => logLoss / classRows.Sum();

    public int RowsOf(int code) => classRows[code];

    public double Recall(int code) => Hits(code) / (double)classRows[code];

    public void Add(int actual, int predicted, double probabilityOfActual)
    {
        classRows[actual]++;
        CollectionsMarshal.GetValueRefOrAddDefault(cells, (actual, predicted), out _)++;
        logLoss -= Math.Log(Math.Clamp(probabilityOfActual, LeastProbability, 1));
    }

    private int Hits(int code) => cells.GetValueOrDefault((code, code));
}
