using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Reports.Predictions;

/// <summary>Counts a file's rows as they are predicted, and tells of those that could not be.</summary>
internal sealed class PredictionCounts(string fileName)
{
    private long unusable;
    private long? firstUnusable;
    private bool hasEndlessInterval;

    public long Rows { get; private set; }

    public void Add(Prediction prediction)
    {
        Rows++;
        hasEndlessInterval |= prediction.Interval is (_, float.PositiveInfinity);
        if (!prediction.IsUsable)
        {
            unusable++;
            firstUnusable ??= Rows;
        }
    }

    public void Tell(INotices notices)
    {
        if (hasEndlessInterval)
        {
            notices.Warn(
                "the model has too few rows for intervals of this coverage, so their ends are left empty. Ask for less, or train on more rows."
            );
        }

        if (Rows == 0)
        {
            notices.Warn($"{fileName} has a header but no data rows.");
        }
        else if (unusable > 0)
        {
            notices.Warn(
                $"{fileName}: {Wording.Count(unusable, "row")} got no prediction, starting with data row {firstUnusable}: every value is missing, or one is infinite."
            );
        }
    }
}
