namespace ChoquetML.Inference;

/// <summary>Finds the format that reads the most cells of a column: plain numbers, a unit, dates or times.</summary>
internal static class FormatSearch
{
    private const int MostCandidates = 3;
    private const int CellsToProbe = 20;
    private const int RoundMinutes = 5 * Seconds.PerMinute;
    private const double LeastCompactDate = 19000101;

    /// <param name="numbersOnly">Whether the user has said that it holds numbers.</param>
    public static Survey Find(CellColumn cells, bool numbersOnly)
    {
        var plain = cells.Origin.Missing.PlainFormat;
        var bare = Survey.Of(cells, plain);

        if (!numbersOnly && AreCompactDates(cells, bare.Best))
        {
            return Survey.Of(cells, plain with { Kind = ValueKind.Date });
        }

        Survey BestOf(Survey sofar, IEnumerable<ValueFormat> formats) =>
            formats
                .Where(format => !numbersOnly || format.Kind == ValueKind.Number)
                .Select(format => Survey.Of(cells, format))
                .Where(survey => survey.Best.Format.Kind != ValueKind.Number || MostHaveTheUnit(survey.Best, bare.Best))
                .Prepend(sofar)
                .MaxBy(survey => survey.Best.ValueRows)!;

        var best = BestOf(bare, Candidates(bare.Best.Strays, plain));
        var unread = best.Best.Strays.Texts.Where(stray => Numbers.HasDigit(stray.Text)).Take(CellsToProbe).ToList();
        bool mayBeForeign = !numbersOnly && 2 * unread.Count(stray => CultureWords.MayHelp(stray.Text)) > unread.Count;
        if (mayBeForeign && CultureWords.For(bare.Best.Strays.Texts.Select(stray => stray.Text)) is { } culture)
        {
            var translated = Candidates(bare.Best.Strays, plain with { Culture = culture });
            best = BestOf(best, translated.Where(format => format.Kind != ValueKind.Number));
        }

        best = WithRemainders(cells, bare, best);
        return best.Best.Format.Kind == ValueKind.Time && AsStopwatch(cells, best.Best) is { } laps
            ? new([laps], HasWorseVariant: true)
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
        bool hasRemainders = units.Count > 0 || odd.Any(cell => Remainders.IsPlaceholder(cell.Text));
        if (exact.Best.Format.Kind == ValueKind.Date || !hasRemainders)
        {
            return exact;
        }

        var lenient = bare.Best.Format with
        {
            ReadsRemainders = true,
            ShortestMask = HidesSingleDigits(exact.Best, odd) ? 1 : 2,
            HasMultipliers = AreMultipliers([.. units.Select(each => each.Unit!)], bare.Best, cells),
        };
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

    // The star of 62* is a digit, and no footnote, if all such cells lie below the plain numbers.
    private static bool HidesSingleDigits(Reading exact, IEnumerable<CountedText> odd)
    {
        var (mark, unit) = (exact.Format.DecimalMark, exact.Format.Unit);
        var starred = odd.Where(cell => Remainders.MaskLength(cell.Text, mark) > 0).ToList();
        return Math.Min(starred.Count, exact.ValueRows) > 0
            && starred.TrueForAll(cell => Remainders.TryParse(cell.Text, mark, unit, out double n) && n < exact.Extremes.Least);
    }

    // B and T go on from K and M, or stand for all of a column's fractions. Beside G, B is a byte.
    private static bool AreMultipliers(HashSet<string> units, Reading bare, CellColumn cells) =>
        units.Overlaps(["k", "K", "M"])
            ? !units.Contains("G")
            : units.IsSupersetOf(["B", "T"]) && bare.Size == 0 && (cells.HasPoints || cells.HasCommas);

    // The commonest formats of the cells that are no plain numbers, with the decimal mark and the order left open.
    private static IEnumerable<ValueFormat> Candidates(TextTally strays, ValueFormat basis) =>
        strays
            .Texts.Where(stray => Numbers.HasDigit(stray.Text))
            .Select(stray => (Format: ValueFormat.Of(basis.Normalize(stray.Text)), stray.Rows))
            .Where(each => each.Format is not (null or { Kind: ValueKind.Number, Unit: "" }))
            .GroupBy(each => (each.Format!.Kind, each.Format.Unit), each => each.Rows)
            .OrderByDescending(group => group.Sum())
            .ThenBy(group => group.Key.Unit, StringComparer.Ordinal)
            .Take(MostCandidates)
            .Select(group => basis with { Kind = group.Key.Kind, Unit = group.Key.Unit });

    // One "12 kg" among plain numbers does not give them its unit. A zero needs no unit.
    private static bool MostHaveTheUnit(Reading withUnit, Reading bare) =>
        withUnit.ValueRows - bare.ValueRows >= bare.Known.Count(value => value != 0);

    // Beside 1:02:10, 59:30 is minutes and seconds: as hours it would be far longer than any time written in full.
    private static Reading? AsStopwatch(CellColumn cells, Reading asHours)
    {
        var stopwatch = asHours.Format with { Kind = ValueKind.Stopwatch };
        var asMinutes = Reading.Of(cells, stopwatch);
        double longestFull = double.NaN;
        double longestShort = double.NaN;
        foreach (var (hours, minutes) in asHours.Values.Zip(asMinutes.Values))
        {
            longestFull = hours == minutes && hours != 0 ? double.MaxNumber(longestFull, hours) : longestFull;
            longestShort = hours != minutes ? double.MaxNumber(longestShort, hours) : longestShort;
        }

        // With no time in full, only a day's range, with its afternoon or with round minutes, shows hours.
        if (double.IsNaN(longestFull))
        {
            var unscaled = stopwatch with { IsScaleUnknown = true };
            bool areHours =
                longestShort <= Seconds.PerDay
                && !NameHints.IsDuration(cells.Name)
                && (longestShort >= Seconds.PerDay / 2 || asHours.Known.All(time => time % RoundMinutes == 0));
            return areHours || double.IsNaN(longestShort) ? null : asMinutes with { Format = unscaled };
        }

        bool areAllUnderAnHour = asMinutes
            .Values.Where((minutes, row) => minutes != asHours.Values[row])
            .All(minutes => !(minutes > Seconds.PerHour));
        return longestShort > 2 * longestFull && areAllUnderAnHour ? asMinutes : null;
    }
}
