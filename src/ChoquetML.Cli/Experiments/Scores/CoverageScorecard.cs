using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>Whether one row's interval or class set holds its label, and how large it is.</summary>
internal readonly record struct Answer(bool Holds, double Size);

/// <summary>A test row's answer from the model, and that from the baseline.</summary>
/// <remarks><c>Reach</c> is how far the interval goes above the prediction: how noisy the model finds the row.</remarks>
internal readonly record struct CoveredRow(Answer Model, Answer Baseline, string? Class, double Reach);

/// <summary>
/// The coverage of a model, and of giving every row the middle of the training labels, or their commonest classes. To cover
/// each class, that baseline gives all classes.
/// </summary>
internal sealed class CoverageScorecard
{
    private const int Fifths = 5;

    private readonly List<CoveredRow> _rows = [];

    public IReadOnlyList<CoveredRow> Rows => _rows;

    public IEnumerable<CoveredRow> NoisiestFifth => _rows.OrderByDescending(row => row.Reach).Take(RowsOfFifth);

    public IEnumerable<CoveredRow> QuietestFifth => _rows.OrderBy(row => row.Reach).Take(RowsOfFifth);

    private int RowsOfFifth => Math.Max(1, _rows.Count / Fifths);

    /// <summary>Makes the function that counts one prediction of a split.</summary>
    public Action<int, RowPrediction> CounterFor(Split split, double coverage, bool eachClass)
    {
        var truth = split.Test.Label!;
        var always = BaselineOf(split.Training.Label!, split.TrainingRows, eachClass && truth is CategoryLabels ? 1 : coverage);
        return (row, prediction) =>
        {
            var answer = prediction.IsUsable ? prediction : always;
            double reach = answer.Interval is var (_, upper) ? upper - answer.Scores[0] : double.NaN;
            string? name = (truth as CategoryLabels)?[row];
            _rows.Add(new CoveredRow(Judge(truth, row, answer), Judge(truth, row, always), name, reach));
        };
    }

    private static Answer Judge(RowLabels truth, int row, RowPrediction prediction)
    {
        if (prediction.Interval is var (lower, upper))
        {
            float label = ((NumberLabels)truth).Values[row];
            return new Answer(label >= lower && label <= upper, (double)upper - lower);
        }

        return new Answer(prediction.Set!.Contains(((CategoryLabels)truth)[row]), prediction.Set!.Length);
    }

    private static RowPrediction BaselineOf(RowLabels label, int[] rows, double coverage)
    {
        if (label is NumberLabels numbers)
        {
            float[] sorted = [.. rows.Select(row => numbers.Values[row]).Order()];
            double tail = (1 - coverage) / 2;
            return new RowPrediction([SortedArrayStatistics.Median(sorted)])
            {
                Interval = (SortedArrayStatistics.Quantile(sorted, tail), SortedArrayStatistics.Quantile(sorted, 1 - tail)),
            };
        }

        var set = new List<string>();
        int held = 0;
        foreach (var (name, count) in rows.CountBy(row => ((CategoryLabels)label)[row]).OrderByDescending(each => each.Value))
        {
            if (held < coverage * rows.Length)
            {
                set.Add(name);
                held += count;
            }
        }

        return new RowPrediction([]) { Set = [.. set] };
    }
}
