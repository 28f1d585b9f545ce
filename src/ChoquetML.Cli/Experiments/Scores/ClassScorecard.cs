using System.Runtime.InteropServices;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>Scores a classifier. The baseline answers the classes' shares of the training rows.</summary>
/// <remarks>
/// A row that gets no prediction, or whose class the model never saw, is an error. Curves have no place for an error as such:
/// there the baseline stands in for the first, and the second is left out.
/// </remarks>
internal sealed class ClassScorecard : Scorecard
{
    // As many lines as colours can be told apart.
    private const int MostCurves = 7;

    // A ranking costs memory for each row, so of the rare classes only a few get one, and none that is too small to judge.
    private const int MostRareRankings = 5;
    private const int LeastRowsRanked = 5;

    private readonly int[] _trainingRowsOf;
    private readonly CategoryLabels _trainingLabel;
    private readonly CategoryLabels _truth;
    private readonly Dictionary<string, int> _codeOfName;
    private readonly int[] _codeOfTruth;
    private readonly Dictionary<int, Ranking> _rankings;

    /// <summary>Of two classes, <c>positive</c> is the one that thresholds are for; null stands for the rarer.</summary>
    public ClassScorecard(CategoryLabels trainingLabel, CategoryLabels truth, bool isCharted, ModelSettings settings)
    {
        _trainingLabel = trainingLabel;
        _truth = truth;
        Classes = [.. trainingLabel.Categories.Union(truth.Categories)];
        _codeOfName = Classes.Index().ToDictionary(each => each.Item, each => each.Index);
        _codeOfTruth = [.. truth.Categories.Select(name => _codeOfName[name])];
        Model = new ConfusionCounts(Classes.Count);
        Baseline = new ConfusionCounts(Classes.Count);
        _trainingRowsOf = trainingLabel.CountRows();
        Threshold = settings.Threshold;
        Positive = KnownClasses == 2 && settings.Positive is { } positive ? _codeOfName[positive] : trainingLabel.Rarer;

        var tested = _codeOfTruth.Zip(truth.CountRows(), (code, rows) => (Code: code, Rows: rows));
        var sizes = tested.Where(each => each.Code < KnownClasses).OrderByDescending(each => each.Rows).ToList();
        var commonest = sizes.Take(isCharted ? MostCurves : 0).Select(each => each.Code).Order();
        var rarest = sizes.Where(each => each.Rows >= LeastRowsRanked).TakeLast(MostRareRankings).Select(each => each.Code);
        Charted = Positive is { } only ? [only] : [.. commonest];
        _rankings = Charted.Union(IsBinary ? [] : rarest).ToDictionary(code => code, _ => new Ranking());
    }

    /// <summary>The classes of the training table, then those that only the test table has. A class's code is its place here.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>Of two classes, the one whose probability is ranked, charted and held to thresholds; null for more.</summary>
    public int? Positive { get; }

    public double? Threshold { get; }

    public bool IsBinary => Positive is not null;

    /// <summary>Whether the scores favoured rare classes, and so were not the probabilities.</summary>
    public bool IsBalanced => Model.LogLoss != Model.ProbabilityLogLoss;

    /// <summary>The classes whose curves are drawn.</summary>
    public IReadOnlyList<int> Charted { get; }

    public ConfusionCounts Model { get; }

    public ConfusionCounts Baseline { get; }

    /// <summary>How the probability of a class ranks its rows above the others: for the charted classes, and the rarest.</summary>
    public IReadOnlyDictionary<int, Ranking> Rankings => _rankings;

    /// <summary>Of the positive class's probability; with more than two classes, of the predicted class's.</summary>
    public Calibration Calibration { get; } = new();

    public override double Headline => Model.BalancedAccuracy;

    private int KnownClasses => _trainingLabel.Categories.Count;

    public double TrainingShareOf(int code) => _trainingRowsOf[code] / (double)_trainingRowsOf.Sum();

    public override void Add(
        int[] trainingRows,
        IReadOnlyList<string> modelClasses,
        IEnumerable<(int Row, RowPrediction Prediction)> predictions
    )
    {
        double[] shares = SharesOf(trainingRows);
        int commonest = Array.IndexOf(shares, shares.Max());
        int[] codeOfSlot = [.. modelClasses.Select(name => _codeOfName[name])];
        var slotOfCode = codeOfSlot.Index().ToDictionary(each => each.Item, each => each.Index);
        var fold = new ConfusionCounts(Classes.Count);
        foreach (var (row, prediction) in predictions)
        {
            double Of(float[] values, int code) =>
                !prediction.IsUsable ? shares[code]
                : slotOfCode.TryGetValue(code, out int slot) ? values[slot]
                : 0;
            double Score(int code) => Of(prediction.Scores, code);
            double Probability(int code) => Of(prediction.Probabilities ?? prediction.Scores, code);

            int actual = _codeOfTruth[_truth.Codes[row]];
            int predicted = prediction.IsUsable ? codeOfSlot[prediction.Class] : ConfusionCounts.NoClass;
            Count(prediction);
            Model.Add(actual, predicted, prediction.IsUsable ? Score(actual) : 0, prediction.IsUsable ? Probability(actual) : 0);
            fold.Add(actual, predicted, scoreOfActual: 1, probabilityOfActual: 1);
            Baseline.Add(actual, commonest, shares[actual], shares[actual]);
            if (actual >= KnownClasses)
            {
                continue;
            }

            foreach (var (code, ranking) in _rankings)
            {
                ranking.Add((float)Probability(code), isPositive: actual == code);
            }

            int claimed = Positive ?? (prediction.IsUsable ? predicted : commonest);
            Calibration.Add(Probability(claimed), cameTrue: actual == claimed);
        }

        HeadlineByFold.Add(fold.BalancedAccuracy);
    }

    private double[] SharesOf(int[] trainingRows)
    {
        var counts = trainingRows.CountBy(row => _trainingLabel.Codes[row]).ToDictionary();
        return [.. Classes.Select((_, code) => counts.GetValueOrDefault(code) / (double)trainingRows.Length)];
    }
}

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

    public double BalancedAccuracy => TestedClasses.Select(Recall).DefaultIfEmpty(double.NaN).Average();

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

/// <summary>What some round thresholds on the positive class's probability would flag and find.</summary>
internal static class ThresholdSweep
{
    private const double Even = 0.5;
    private const int LeastThresholds = 6;

    private static readonly double[] Round =
    [
        .. new[] { 1e5, 1e4, 1e3, 1e2 }.SelectMany(scale => new[] { 1 / scale, 2 / scale, 5 / scale }),
        .. new[] { 0.1, 0.2, 0.3, Even, 0.7, 0.9, 0.95, 0.99 },
    ];

    /// <summary>From the lowest threshold up; empty unless there are two classes.</summary>
    public static OperatingPoint[] Of(IReadOnlyList<ClassScorecard> repeats)
    {
        if (repeats[0] is not { Positive: { } positive } first)
        {
            return [];
        }

        OperatingPoint MeanAt(double threshold)
        {
            var points = repeats.Select(card => card.Rankings[positive].At(threshold)).ToList();
            return points[0] with { Flagged = points.Average(each => each.Flagged), Found = points.Average(each => each.Found) };
        }

        return [.. Thresholds(first.TrainingShareOf(positive)).Union([first.Threshold ?? Even]).Order().Select(MeanAt)];
    }

    // A typical row's probability is the class's share, so below half of that nearly every row is flagged.
    private static IEnumerable<double> Thresholds(double share)
    {
        double lowest = Round.LastOrDefault(threshold => threshold <= share / 2);
        var useful = Round.Where(threshold => threshold >= lowest);
        return useful.Where((threshold, place) => threshold <= Even || place < LeastThresholds);
    }
}
