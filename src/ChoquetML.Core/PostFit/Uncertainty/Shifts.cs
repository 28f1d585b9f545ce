namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// A distribution shift: one way in which a query is unlike a training row that was left out. It is later, or else it has gaps.
/// </summary>
/// <param name="Gaps">The features that are empty or new, though they hardly ever were in training.</param>
internal sealed record Shift(TimeColumn? Time, int[] Gaps)
{
    public bool Equals(Shift? other) => Time?.Column == other?.Time?.Column && Gaps.AsSpan().SequenceEqual(other?.Gaps);

    public override int GetHashCode() => Gaps.Aggregate(Time?.Column ?? -1, HashCode.Combine);
}

/// <summary>A query with its later dates moved back to the last of training, and how it is shifted.</summary>
/// <param name="Shifts">Each with its <see cref="Backtest.Growth"/>, which is 1 for gaps.</param>
internal sealed record ShiftedQuery(float[] Row, TimeColumn[] Passed, (Shift Shift, double Growth)[] Shifts);

/// <summary>Finds the shifts of queries. Thread-safe.</summary>
internal sealed class ShiftFinder(IFittedModel model)
{
    private const int StandInDates = 12;

    private readonly TrainingRows _training = model.Training;
    private readonly float[] _lasts = Array.ConvertAll(model.Training.Times, time => time.PeriodOf(model.Training.Values).Last);
    private readonly Lazy<GapFinder> _gaps = new(() => new(model));
    private readonly Memo<TimeColumn, double> _meanHorizons = new(time =>
        model.BacktestOf(time).MeanHorizon(model.Training.Values)
    );
    private readonly Memo<TimeColumn, int[]> _rowsInOrder = new(time => time.InOrder(model.Training.Values));

    /// <summary>The query's place in time alone, which takes no backtest.</summary>
    public ShiftedQuery InPeriod(ReadOnlySpan<float> query)
    {
        float[] row = query.ToArray();
        var passed = _training.Times.Zip(_lasts).Where(each => row[each.First.Column] > each.Second).ToList();
        passed.ForEach(each => row[each.First.Column] = each.Second);
        return new(row, [.. passed.Select(each => each.First)], []);
    }

    public ShiftedQuery Of(ReadOnlySpan<float> query)
    {
        var (row, passed, _) = InPeriod(query);
        List<(Shift, double)> shifts = [];
        if (Array.Find(model.TestedTimes, passed.Contains) is { } time)
        {
            shifts.Add((new(time, []), Backtest.Growth((double)query[time.Column] - row[time.Column], _meanHorizons[time])));
        }

        if (_gaps.Value.In(row) is [_, ..] gaps)
        {
            shifts.Add((new(null, gaps), 1));
        }

        return new(row, passed, [.. shifts]);
    }

    /// <summary>A later query on some of the training dates, the latest first. Their seasons go with them.</summary>
    public IEnumerable<float[]> OnEarlierDates(ShiftedQuery query)
    {
        for (int date = 0; query.Passed.Length > 0 && date < StandInDates; date++)
        {
            float[] row = [.. query.Row];
            foreach (var time in query.Passed)
            {
                int[] order = _rowsInOrder[time];
                int donor = order[^(1 + (int)((long)date * order.Length / StandInDates))];
                time.Copy(_training.Values[donor], row);
            }

            yield return row;
        }
    }
}
