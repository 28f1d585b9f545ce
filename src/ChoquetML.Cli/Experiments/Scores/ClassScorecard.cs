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
    /// <summary>Of two classes, the one whose probability is charted: the later in sorted order, such as 1, true or yes.</summary>
    public const int Positive = 1;

    // As many lines as colours can be told apart.
    private const int MostCurves = 7;

    private readonly TextColumn _trainingLabel;
    private readonly TextColumn _truth;
    private readonly Dictionary<string, int> _codeOfName;
    private readonly int[] _codeOfTruth;
    private readonly Dictionary<int, Ranking> _rankings;

    public ClassScorecard(TextColumn trainingLabel, TextColumn truth, bool isCharted)
    {
        _trainingLabel = trainingLabel;
        _truth = truth;
        Classes = [.. trainingLabel.Categories.Union(truth.Categories)];
        _codeOfName = Classes.Index().ToDictionary(each => each.Item, each => each.Index);
        _codeOfTruth = [.. truth.Categories.Select(name => _codeOfName[name])];
        Model = new ConfusionCounts(Classes.Count);
        Baseline = new ConfusionCounts(Classes.Count);
        IEnumerable<int> ranked =
            IsBinary ? [Positive]
            : isCharted ? CommonestKnownClasses().Take(MostCurves).Order()
            : [];
        _rankings = ranked.ToDictionary(code => code, _ => new Ranking());
    }

    /// <summary>The classes of the training table, then those that only the test table has. A class's code is its place here.</summary>
    public IReadOnlyList<string> Classes { get; }

    public bool IsBinary => KnownClasses == 2;

    public ConfusionCounts Model { get; }

    public ConfusionCounts Baseline { get; }

    /// <summary>How the scores of a class rank its rows above the others: for the positive class, or for the commonest.</summary>
    public IReadOnlyDictionary<int, Ranking> Rankings => _rankings;

    /// <summary>Of the positive class's probability; with more than two classes, of the predicted class's.</summary>
    public Calibration Calibration { get; } = new();

    public override double Headline => Model.BalancedAccuracy;

    private int KnownClasses => _trainingLabel.Categories.Count;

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
                ranking.Add((float)Score(code), isPositive: actual == code);
            }

            int claimed =
                IsBinary ? Positive
                : prediction.IsUsable ? predicted
                : commonest;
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

    private IEnumerable<int> CommonestKnownClasses() =>
        _codeOfTruth
            .Zip(_truth.CountRows(), (code, rows) => (Code: code, Rows: rows))
            .Where(each => each.Code < KnownClasses)
            .OrderByDescending(each => each.Rows)
            .Select(each => each.Code);
}
