using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>How often intervals or class sets hold the label, and how large they are.</summary>
internal sealed class CoverageTally
{
    private long rows;
    private long held;
    private double sizes;

    public double Coverage => held / (double)rows;

    public double MeanSize => sizes / rows;

    public void Add(bool holds, double size)
    {
        rows++;
        held += holds ? 1 : 0;
        sizes += size;
    }
}

/// <summary>The coverage of a model, and of giving every row the middle of the training labels, or their commonest classes.</summary>
internal sealed class CoverageScorecard
{
    public CoverageTally Model { get; } = new();

    public CoverageTally Baseline { get; } = new();

    /// <summary>Makes the function that counts one prediction of a split.</summary>
    public Action<int, Prediction> CounterFor(Split split, double coverage)
    {
        var always = BaselineOf(split.Training.Label!, split.TrainingRows, coverage);
        return (row, prediction) =>
        {
            Count(Model, split.Test.Label!, row, prediction.IsUsable ? prediction : always);
            Count(Baseline, split.Test.Label!, row, always);
        };
    }

    private static void Count(CoverageTally tally, Column truth, int row, Prediction prediction)
    {
        if (prediction.Interval is var (lower, upper))
        {
            float label = ((NumberColumn)truth).Values[row];
            tally.Add(label >= lower && label <= upper, (double)upper - lower);
            return;
        }

        tally.Add(prediction.Set!.Contains(((TextColumn)truth)[row]), prediction.Set!.Length);
    }

    private static Prediction BaselineOf(Column label, int[] rows, double coverage)
    {
        if (label is NumberColumn numbers)
        {
            float[] sorted = [.. rows.Select(row => numbers.Values[row]).Order()];
            double tail = (1 - coverage) / 2;
            return new Prediction([])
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

        return new Prediction([]) { Set = [.. set] };
    }
}
