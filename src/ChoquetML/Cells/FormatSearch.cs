namespace ChoquetML.Cells;

/// <summary>Finds the format that reads the most cells of a column: plain numbers, a unit, dates or times.</summary>
internal static class FormatSearch
{
    private const int MostCandidates = 3;

    private const double LeastCompactDate = 19000101;

    /// <param name="cells">The column.</param>
    /// <param name="numbersOnly">Whether the user has said that it holds numbers.</param>
    public static Survey Find(CellColumn cells, bool numbersOnly)
    {
        var plain = cells.Origin.Missing.PlainFormat;
        var bare = Survey.Of(cells, plain);

        if (!numbersOnly && AreCompactDates(cells, bare.Best))
        {
            return Survey.Of(cells, plain with { Kind = ValueKind.Date });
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

        best = WithRemainders(cells, bare, best);
        return best.Best.Format.Kind == ValueKind.Time && AsStopwatch(cells, best.Best) is { } laps
            ? new([laps], HasLosers: true)
            : best;
    }

    /// <summary>Whether a column of plain numbers holds dates such as 20240115. A whole column of them is no chance.</summary>
    public static bool AreCompactDates(CellColumn cells, Reading numbers) =>
        numbers.ValueRows > numbers.Strays.Rows
        && numbers.Known.First() >= LeastCompactDate
        && Reading.Within(cells, numbers.Format with { Kind = ValueKind.Date }, numbers.Strays.Rows) is not null;

    // What the best exact format leaves unread may be numbers with a remainder, in the commonest unit or in none.
    private static Survey WithRemainders(CellColumn cells, Survey bare, Survey exact)
    {
        bool mayBeThousands = UnitScales.IsMultiplier(exact.Best.Format.Unit) && bare.Best.Known.Any(value => value != 0);
        if (exact.Best.Strays.Rows == 0 && !mayBeThousands)
        {
            return exact;
        }

        var odd = bare.Best.Strays.Texts;
        var units = odd.Select(cell => (Unit: Remainders.UnitOf(cell.Text), cell.Rows))
            .Where(each => each.Unit is not null)
            .ToList();
        if (
            exact.Best.Format.Kind == ValueKind.Date
            || (units.Count == 0 && !odd.Any(cell => Remainders.IsPlaceholder(cell.Text)))
        )
        {
            return exact;
        }

        var lenient = bare.Best.Format with { ReadsRemainders = true };
        var unitless = Survey.Of(cells, lenient);
        var best = units
            .Where(each => each.Unit != "")
            .GroupBy(each => each.Unit!, each => each.Rows)
            .OrderByDescending(group => group.Sum())
            .ThenBy(group => group.Key, StringComparer.Ordinal)
            .Take(MostCandidates)
            .Select(group => Survey.Of(cells, lenient with { Unit = group.Key }))
            .Where(survey => MostHaveTheUnit(survey.Best, unitless.Best))
            .Prepend(unitless)
            .MaxBy(survey => survey.Best.ValueRows)!;
        int needed = exact.Best.ValueRows + (exact.Best.Format.Kind == ValueKind.Number ? 0 : 1);
        return best.Best.ValueRows >= needed ? best : exact;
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

    // One "12 kg" among plain numbers does not give them its unit. A zero needs no unit.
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
            .All(minutes => !(minutes > Seconds.PerHour));
        return longestShort > 2 * longestFull && areAllUnderAnHour ? asMinutes : null;
    }
}

/// <summary>How a column reads under the variants of one format: its decimal marks, or its orders of day and month.</summary>
/// <param name="Readings">Those that read the most cells, the preferred one first. Several give different values.</param>
/// <param name="HasLosers">Whether some variant read fewer cells.</param>
internal sealed record Survey(IReadOnlyList<Reading> Readings, bool HasLosers)
{
    public Reading Best => Readings[0];

    public bool IsInDoubt => Readings.Count > 1;

    /// <summary>Whether the cells themselves show their decimal mark or their order.</summary>
    public bool IsProved => HasLosers && !IsInDoubt;

    /// <summary>Reads a column in each variant of a format that the file and the options leave open.</summary>
    public static Survey Of(CellColumn cells, ValueFormat format)
    {
        if (format.Kind != ValueKind.Date)
        {
            return Among(
                cells,
                format.Kind == ValueKind.Number ? Marks(cells).Select(mark => format with { DecimalMark = mark }) : [format]
            );
        }

        // If no date needs an order, the one that was given or saved is kept for later files.
        var wanted = cells.Origin.DateOrder ?? format.DateOrder;
        if (
            Reading.Within(cells, format with { DateOrder = DateOrder.Unknown }, 0) is { } evident
            && wanted != DateOrder.YearMonthDay
        )
        {
            return new([evident with { Format = format with { DateOrder = wanted } }], HasLosers: false);
        }

        var survey = Among(
            cells,
            Enum.GetValues<DateOrder>().Prepend(wanted).Distinct().Select(order => format with { DateOrder = order })
        );
        return survey with { Readings = [survey.Best, .. survey.Readings.Skip(1).Where(rival => IsLikely(rival, survey.Best))] };
    }

    /// <summary>The readings of a column as plain numbers; null, and quickly, if any cell is something else.</summary>
    public static Survey? OfPlainNumbers(CellColumn cells) =>
        Among(cells, Marks(cells).Select(mark => cells.Origin.Missing.PlainFormat with { DecimalMark = mark }), mostStrays: 0)
            is { Readings: [_, ..] } survey
            ? survey
            : null;

    private static char[] Marks(CellColumn cells)
    {
        char likely = cells.Origin.LikelyMark;
        bool isOpen = cells.Origin.StatedMark is null && (cells.HasPoints || cells.HasCommas);
        return isOpen ? [likely, DecimalMarks.Other(likely)] : [likely];
    }

    private static Survey Among(CellColumn cells, IEnumerable<ValueFormat> variants, int mostStrays = int.MaxValue)
    {
        var best = new List<Reading>();
        bool hasLosers = false;
        foreach (var format in variants)
        {
            int fewestStrays = best.Count == 0 ? mostStrays : best[0].Strays.Rows;
            var reading = Reading.Within(cells, format, fewestStrays);
            if (reading is null)
            {
                hasLosers = true;
            }
            else if (best.Count == 0 || reading.Strays.Rows < fewestStrays)
            {
                hasLosers |= best.Count > 0;
                best = [reading];
            }
            else if (!best.Exists(other => other.Values.AsSpan().SequenceEqual(reading.Values)))
            {
                best.Add(reading);
            }
        }

        return new(best, hasLosers);
    }

    // 15/01/24 can be read as 24 January 2015, but days taken for years scatter the dates over three decades.
    private static bool IsLikely(Reading rival, Reading best) =>
        rival.Format.DateOrder != DateOrder.YearMonthDay || Span(rival) < Span(best);

    private static double Span(Reading reading) => reading.Extremes.Greatest - reading.Extremes.Least;
}
