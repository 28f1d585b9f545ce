using System.Runtime.InteropServices;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>Adds up which classes were predicted for which, and how probable the true one was thought to be.</summary>
internal sealed class ConfusionCounts(int classCount)
{
    /// <summary>Stands for the predicted class of a row that got no prediction.</summary>
    public const int NoClass = -1;

    // ML.NET's floor, so that the two log-losses can be compared.
    private const double LeastProbability = 1e-15;

    private readonly int[] _classRows = new int[classCount];
    private readonly Dictionary<(int Actual, int Predicted), int> _cells = [];
    private double _logLoss;
    private double _probabilityLogLoss;

    /// <summary>The cells of the confusion matrix that are not 0; with thousands of classes, few of all.</summary>
    public IReadOnlyDictionary<(int Actual, int Predicted), int> Cells => _cells;

    /// <summary>The classes that have rows.</summary>
    public IEnumerable<int> TestedClasses => Enumerable.Range(0, classCount).Where(code => _classRows[code] > 0);

    public double Accuracy => TestedClasses.Sum(Hits) / (double)_classRows.Sum();

    public double BalancedAccuracy => TestedClasses.Average(Recall);

    /// <summary>Of the scores, as ML.NET's evaluator has it.</summary>
    public double LogLoss => _logLoss / _classRows.Sum();

    public double ProbabilityLogLoss => _probabilityLogLoss / _classRows.Sum();

    public int RowsOf(int code) => _classRows[code];

    public double Recall(int code) => Hits(code) / (double)_classRows[code];

    public void Add(int actual, int predicted, double scoreOfActual, double probabilityOfActual)
    {
        _classRows[actual]++;
        CollectionsMarshal.GetValueRefOrAddDefault(_cells, (actual, predicted), out _)++;
        _logLoss -= Math.Log(Math.Clamp(scoreOfActual, LeastProbability, 1));
        _probabilityLogLoss -= Math.Log(Math.Clamp(probabilityOfActual, LeastProbability, 1));
    }

    private int Hits(int code) => _cells.GetValueOrDefault((code, code));
}
