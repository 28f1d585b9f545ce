using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>How often intervals or class sets hold the label, and how large they are.</summary>
internal sealed class CoverageTally
{
    private long _rows;
    private long _held;
    private double _sizes;

    public double Coverage => _held / (double)_rows;

    public double MeanSize => _sizes / _rows;

    public void Add(bool holds, double size)
    {
        _rows++;
        _held += holds ? 1 : 0;
        _sizes += size;
    }
}

/// <summary>The coverage of a model, and of giving every row the middle of the training labels, or their commonest classes.</summary>
internal sealed class CoverageScorecard
{
    public CoverageTally Model { get; } = new();

    public CoverageTally Baseline { get; } = new();

    /// <summary>Makes the function that counts one prediction of a split.</summary>
    public Action<int, RowPrediction> CounterFor(Split split, double coverage)
    {
        var always = BaselineOf(split.Training.Label!, split.TrainingRows, coverage);
        return (row, prediction) =>
        {
            Count(Model, split.Test.Label!, row, prediction.IsUsable ? prediction : always);
            Count(Baseline, split.Test.Label!, row, always);
        };
    }

    private static void Count(CoverageTally tally, Column truth, int row, RowPrediction prediction)
    {
        if (prediction.Interval is var (lower, upper))
        {
            float label = ((NumberColumn)truth).Values[row];
            tally.Add(label >= lower && label <= upper, (double)upper - lower);
            return;
        }

        tally.Add(prediction.Set!.Contains(((TextColumn)truth)[row]), prediction.Set!.Length);
    }

    private static RowPrediction BaselineOf(Column label, int[] rows, double coverage)
    {
        if (label is NumberColumn numbers)
        {
            float[] sorted = [.. rows.Select(row => numbers.Values[row]).Order()];
            double tail = (1 - coverage) / 2;
            return new RowPrediction([])
            {
                Interval = (SortedArrayStatistics.Quantile(sorted, tail), SortedArrayStatistics.Quantile(sorted, 1 - tail)),
            };
        }

        var set = new List<string>();
        int held = 0;
        foreach (var (name, count) in rows.CountBy(row => ((TextColumn)label)[row]).OrderByDescending(each => each.Value))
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
