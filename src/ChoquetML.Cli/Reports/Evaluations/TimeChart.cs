namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>The actual and the predicted labels over time, as means over short periods.</summary>
internal static class TimeChart
{
    private const int Width = 880;
    private const int Height = 320;
    private const int MostPeriods = 80;
    private const int FewestRowsOfShare = 20;
    private const int DateTicks = 5;

    // An iterator, so that nothing is worked out unless a page is written.
    public static IEnumerable<Block> Of(EvaluationReport report, ShiftTest test)
    {
        var (times, name) = (test.Times!, (report.Training.Label as CategoryLabels)?.Charted);
        var predicted = test
            .Evaluation.Runs.SelectMany(run => run.Predicted)
            .Where(each => float.IsFinite(each.Value))
            .ToDictionary();
        int[] rows =
        [
            .. report.Test.LabelledRows().Where(row => double.IsFinite(times.Values[row])).OrderBy(row => times.Values[row]),
        ];
        int size = Math.Max(name is null ? 1 : FewestRowsOfShare, rows.Length / MostPeriods);

        // Rows of one time stay together, and a period has only tested rows or none.
        var periods = rows.Index()
            .GroupBy(each => times.Values[each.Item])
            .SelectMany(same => same, (same, each) => (Row: each.Item, Period: same.First().Index / size))
            .GroupBy(each => (each.Period, IsTested: predicted.ContainsKey(each.Row)), each => each.Row)
            .ToList();
        double ActualOf(int row) =>
            report.Test.Label is NumberLabels numbers ? numbers.Values[row]
            : ((CategoryLabels)report.Test.Label!)[row] == name ? 1
            : 0;
        (double X, double Y) PointOf(IEnumerable<int> period, Func<int, double> value) =>
            (times.Origin + period.Average(row => times.Values[row]), period.Average(value));

        var actual = periods.ConvertAll(period => PointOf(period, ActualOf));
        var forecast = periods
            .FindAll(period => period.Key.IsTested)
            .ConvertAll(period => PointOf(period, row => predicted[row]));
        string title = name is null ? report.Training.Label!.Name : $"Share of {Phrase.Quote(name)}";
        yield return new Chart(
            Width,
            Height,
            AxisOf(times, actual.ConvertAll(point => point.X)),
            ChartAxis.Around(title, [.. actual.Concat(forecast).Select(point => point.Y)]),
            new Series(Mark.Line, actual, Series.Blue, "Actual"),
            new Series(Mark.LineWithDots, forecast, Series.Orange, "Predicted from earlier rows")
        );
        yield return new Caption("Each point is the mean over a short period.");
    }

    private static ChartAxis AxisOf(RowTimes times, List<double> places)
    {
        var axis = ChartAxis.Around(times.Name, places);
        var ticks =
            from tick in Enumerable.Range(0, DateTicks)
            let seconds = double.Lerp(places.Min(), places.Max(), (tick + 0.5) / DateTicks)
            select (seconds, $"{DateTime.UnixEpoch.AddSeconds(seconds):yyyy-MM-dd}");
        return times.AreDates ? axis with { Ticks = [.. ticks] } : axis;
    }
}
