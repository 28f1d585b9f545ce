namespace ChoquetML.Cli.Input.Values;

/// <summary>Finds the format that reads the most cells of a column: plain numbers, a unit, dates or times.</summary>
internal static class FormatSearch
{
    private const int MostCandidates = 3;
    private const double SecondsPerHour = 3600;
    private const double LeastCompactDate = 19000101;

    /// <param name="cells">The column.</param>
    /// <param name="numbersOnly">Whether the user has said that it holds numbers.</param>
    public static Survey Find(CellColumn cells, bool numbersOnly)
    {
        var plain = new ValueFormat { MissingWords = cells.Reader.Missing.All };
        var bare = Survey.Of(cells, plain);
        var dates = plain with { Kind = ValueKind.Date };
        if (!numbersOnly && AreCompactDates(cells, bare.Best, dates))
        {
            return Survey.Of(cells, dates);
        }

        var best = bare;
        foreach (var format in Candidates(bare.Best.Strays).Where(format => !numbersOnly || format.Kind == ValueKind.Number))
        {
            var survey = Survey.Of(cells, format with { MissingWords = plain.MissingWords });
            if (
                survey.Best.ValueRows > best.Best.ValueRows
                && (format.Kind != ValueKind.Number || MostHaveTheUnit(survey.Best, bare.Best))
            )
            {
                best = survey;
            }
        }

        return best.Best.Format.Kind == ValueKind.Time && AsStopwatch(cells, best.Best) is { } laps
            ? new([laps], HasLosers: true)
            : best;
    }

    // The commonest formats of the cells that are no plain numbers, with the decimal mark and the order left open.
    private static IEnumerable<ValueFormat> Candidates(TextTally strays) =>
        strays
            .Texts.Where(stray => Numbers.HasDigit(stray.Text))
            .Select(stray => (Format: ValueFormat.Of(stray.Text), stray.Rows))
            .Where(each => each.Format is not (null or { Kind: ValueKind.Number, Unit: "" }))
            .GroupBy(each => each.Format! with { DecimalMark = '.', DateOrder = DateOrder.Unknown }, each => each.Rows)
            .OrderByDescending(group => group.Sum())
            .ThenBy(group => group.Key.Unit, StringComparer.Ordinal)
            .ThenBy(group => group.Key.UtcOffset)
            .Select(group => group.Key)
            .DistinctBy(format => (format.Kind, format.Unit))
            .Take(MostCandidates);

    // Few numbers of eight digits are dates, so a whole column of them is no chance.
    private static bool AreCompactDates(CellColumn cells, Reading numbers, ValueFormat dates) =>
        numbers.ValueRows > numbers.Strays.Rows
        && numbers.Known.First() >= LeastCompactDate
        && Reading.Within(cells, dates, numbers.Strays.Rows) is not null;

    // One "12k" among plain numbers is a mistake. A zero needs no unit.
    private static bool MostHaveTheUnit(Reading withUnit, Reading bare) =>
        withUnit.ValueRows - bare.ValueRows >= bare.Known.Count(value => value != 0);

    // Beside 1:02:10, 59:30 is minutes and seconds: as hours it would be far longer than any time written in full.
    private static Reading? AsStopwatch(CellColumn cells, Reading asHours)
    {
        var asMinutes = Reading.Of(cells, asHours.Format with { Kind = ValueKind.Stopwatch });
        double longestFull = double.NaN;
        double longestShort = double.NaN;
        foreach (var (hours, minutes) in asHours.Values.Zip(asMinutes.Values))
        {
            longestFull = hours == minutes && hours != 0 ? double.MaxNumber(longestFull, hours) : longestFull;
            longestShort = hours != minutes ? double.MaxNumber(longestShort, hours) : longestShort;
        }

        bool areAllUnderAnHour = asMinutes
            .Values.Where((minutes, row) => minutes != asHours.Values[row])
            .All(minutes => !(minutes > SecondsPerHour));
        return longestShort > 2 * longestFull && areAllUnderAnHour ? asMinutes : null;
    }
}
