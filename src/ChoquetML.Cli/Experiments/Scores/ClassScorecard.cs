using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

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
    private readonly TextColumn _trainingLabel;
    private readonly TextColumn _truth;
    private readonly Dictionary<string, int> _codeOfName;
    private readonly int[] _codeOfTruth;
    private readonly Dictionary<int, Ranking> _rankings;

    /// <param name="trainingLabel">The label of the table that is learned from.</param>
    /// <param name="truth">The label of the table whose rows are predicted.</param>
    /// <param name="isCharted">Whether to keep what only charts need.</param>
    /// <param name="positive">Of two classes, the one that thresholds are for; null for the rarer.</param>
    /// <param name="threshold">The threshold that the predictions were made with, if one was set.</param>
    public ClassScorecard(TextColumn trainingLabel, TextColumn truth, bool isCharted, string? positive, double? threshold)
    {
        _trainingLabel = trainingLabel;
        _truth = truth;
        Classes = [.. trainingLabel.Categories.Union(truth.Categories)];
        _codeOfName = Classes.Index().ToDictionary(each => each.Item, each => each.Index);
        _codeOfTruth = [.. truth.Categories.Select(name => _codeOfName[name])];
        Model = new ConfusionCounts(Classes.Count);
        Baseline = new ConfusionCounts(Classes.Count);
        _trainingRowsOf = trainingLabel.CountRows();
        Threshold = threshold;
        if (KnownClasses == 2)
        {
            // Of equally large classes it is the later in sorted order, such as 1, true or yes.
            int rarer = _trainingRowsOf[0] < _trainingRowsOf[1] ? 0 : 1;
            Positive = positive is null ? rarer : _codeOfName[positive];
        }

        var sizes = KnownClassesBySize();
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
    }

    private double[] SharesOf(int[] trainingRows)
    {
        var counts = new int[Classes.Count];
        foreach (int row in trainingRows)
        {
            counts[_trainingLabel.Codes[row]]++;
        }

        return Array.ConvertAll(counts, count => count / (double)trainingRows.Length);
    }

    private List<(int Code, int Rows)> KnownClassesBySize() =>
        [
            .. _codeOfTruth
                .Zip(_truth.CountRows(), (code, rows) => (Code: code, Rows: rows))
                .Where(each => each.Code < KnownClasses)
                .OrderByDescending(each => each.Rows),
        ];
}
