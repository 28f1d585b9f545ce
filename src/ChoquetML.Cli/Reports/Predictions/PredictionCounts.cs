namespace ChoquetML.Cli.Reports.Predictions;

/// <summary>Counts a file's rows as they are predicted, and tells of those that could not be.</summary>
internal sealed class PredictionCounts(string fileName)
{
    private long _unusable;
    private long? _firstUnusable;
    private bool _hasEndlessInterval;

    public long Rows { get; private set; }

    public void Add(RowPrediction prediction)
    {
        Rows++;
        _hasEndlessInterval |= prediction.Interval is (_, float.PositiveInfinity);
        if (!prediction.IsUsable)
        {
            _unusable++;
            _firstUnusable ??= Rows;
        }
    }

    public void Tell(INotices notices)
    {
        if (_hasEndlessInterval)
        {
            notices.Warn(
                "the model has too few rows for intervals of this coverage, so their ends are left empty. Ask for less, or train on more rows."
            );
        }

        if (Rows == 0)
        {
            notices.Warn($"{fileName} has a header but no data rows.");
        }
        else if (_unusable > 0)
        {
            notices.Warn(
                $"{fileName}: {Phrase.Count(_unusable, "row")} got no prediction, starting with data row {_firstUnusable}: every value is missing, or one is infinite."
            );
        }
    }
}
