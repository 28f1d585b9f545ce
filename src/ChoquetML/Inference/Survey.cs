namespace ChoquetML.Inference;

/// <summary>How a column reads under the variants of one format: its decimal marks, or its orders of day and month.</summary>
/// <param name="Readings">Those that read the most cells, the preferred one first. Several give different values.</param>
/// <param name="HasWorseVariant">Whether some variant read fewer cells.</param>
internal sealed record Survey(IReadOnlyList<Reading> Readings, bool HasWorseVariant)
{
    public Reading Best => Readings[0];

    public bool IsInDoubt => Readings.Count > 1;

    /// <summary>Whether the cells themselves show their decimal mark or their order.</summary>
    public bool IsProved => HasWorseVariant && !IsInDoubt;

    /// <summary>Of readings in doubt, the one in which the dates are of one day in each month or quarter, and not a few days in a row.</summary>
    public Reading? Monthly => Readings.FirstOrDefault(reading => reading.Format.Kind == ValueKind.Date && IsMonthly(reading));

    /// <summary>Reads a column in each variant of a format that the file and the options leave open, with dates fitted to it.</summary>
    public static Survey Of(CellColumn cells, ValueFormat format)
    {
        if (format.Kind != ValueKind.Date)
        {
            return Among(cells, format.Kind == ValueKind.Number ? WithEachMark(cells, format) : [format]);
        }

        // If no date needs an order, the one that was given is kept for later files.
        var wanted = cells.Origin.DateOrder ?? format.DateOrder;
        var sample = new DateSample(cells, format);
        if (wanted != DateOrder.YearMonthDay && Reading.Within(cells, sample.FormatIn(DateOrder.Unknown), 0) is { } evident)
        {
            return new([evident with { Format = evident.Format with { DateOrder = wanted } }], HasWorseVariant: false);
        }

        var survey = Among(cells, Enum.GetValues<DateOrder>().Prepend(wanted).Distinct().Select(sample.FormatIn));
        return survey with { Readings = [survey.Best, .. survey.Readings.Skip(1).Where(rival => IsLikely(rival, survey.Best))] };
    }

    /// <summary>The readings of a column as plain numbers; null, and quickly, if any cell is something else.</summary>
    public static Survey? OfPlainNumbers(CellColumn cells) =>
        Among(cells, WithEachMark(cells, cells.Origin.Missing.PlainFormat), mostStrays: 0) is { Readings: [_, ..] } survey
            ? survey
            : null;

    private static ValueFormat[] WithEachMark(CellColumn cells, ValueFormat format)
    {
        var likely = format with { DecimalMark = cells.Origin.LikelyMark };
        bool isOpen = cells.Origin.StatedMark is null && (cells.HasPoints || cells.HasCommas);
        return isOpen ? [likely, format with { DecimalMark = DecimalMarks.Other(likely.DecimalMark) }] : [likely];
    }

    private static Survey Among(CellColumn cells, IEnumerable<ValueFormat> variants, int mostStrays = int.MaxValue)
    {
        var best = new List<Reading>();
        bool hasWorseVariant = false;
        foreach (var format in variants)
        {
            int fewestStrays = best.Count == 0 ? mostStrays : best[0].Strays.Rows;
            var reading = Reading.Within(cells, format, fewestStrays);
            if (reading is null)
            {
                hasWorseVariant = true;
            }
            else if (best.Count == 0 || reading.Strays.Rows < fewestStrays)
            {
                hasWorseVariant |= best.Count > 0;
                best = [reading];
            }
            else if (!best.Exists(other => other.Values.AsSpan().SequenceEqual(reading.Values)))
            {
                best.Add(reading);
            }
        }

        return new(best, hasWorseVariant);
    }

    // 15/01/24 can be read as 24 January 2015, but days taken for years scatter the dates over three decades.
    private static bool IsLikely(Reading rival, Reading best) =>
        rival.Format.DateOrder != DateOrder.YearMonthDay || Span(rival) < Span(best);

    private static bool IsMonthly(Reading reading)
    {
        const int MonthsInYear = 12;
        const int Quarters = 4;
        const double LastSecond = 253_402_300_799;
        var dates = reading
            .Known.Distinct()
            .Select(seconds => DateTime.UnixEpoch.AddSeconds(Math.Min(seconds, LastSecond)))
            .ToList();
        int[] months = [.. dates.Select(date => date.Month).Distinct()];
        bool fillYear = months.Length == MonthsInYear || months.All(month => month % (MonthsInYear / Quarters) == 1);
        return months.Length >= Quarters
            && dates.TrueForAll(date => date.Day == dates[0].Day)
            && (dates.Exists(date => date.Year != dates[0].Year) || (dates[0].Day == 1 && fillYear));
    }

    private static double Span(Reading reading) => reading.Extremes.Greatest - reading.Extremes.Least;
}

/// <summary>Some of a column's dates, which show its clock and its century. Each length of cell is among them.</summary>
internal sealed class DateSample
{
    private const int Size = 1000;
    private const int YearsAtCut = 5;

    private readonly List<DateText> _dates = [];
    private readonly ValueFormat _basis;

    public DateSample(CellColumn cells, ValueFormat basis)
    {
        _basis = basis;
        var lengths = new HashSet<int>();
        int step = 1 + (cells.Lines.Count / Size);
        int row = 0;
        foreach (var cell in cells.Texts)
        {
            if ((lengths.Add(cell.Length) || row % step == 0) && DateText.Scan(basis.Normalize(cell)) is { } date)
            {
                _dates.Add(date);
            }

            row++;
        }
    }

    public ValueFormat FormatIn(DateOrder order)
    {
        var dates = (
            from text in _dates
            let day = text.ToDate(order, DateFields.UsualFirstYear)
            where day is not null
            select (day.Value.Year, IsFull: day == text.ToDate(order, firstYear: 0), Stamp: text.StampOn(day.Value))
        ).ToList();
        bool areFull = 2 * dates.Count(date => date.IsFull) >= dates.Count;
        int[] years = [.. dates.Where(date => date.IsFull == areFull).Select(date => date.Year).Order()];
        return _basis with
        {
            DateOrder = order,
            Clock = ColumnClock.Of([.. dates.Select(date => date.Stamp).OfType<Timestamp>()]),
            FirstYear = years.Length == 0 ? _basis.FirstYear : FirstYearAround(areFull ? years : Unwrapped(years)),
        };
    }

    // Years of two digits that run through 49 and 50 are of one century, and start after their widest gap.
    private static int[] Unwrapped(int[] sorted)
    {
        int acrossCut = sorted[0] + DateFields.Century - sorted[^1];
        var (last, next) = sorted.Zip(sorted.Skip(1)).DefaultIfEmpty().MaxBy(pair => pair.Second - pair.First);
        bool isSplit = acrossCut <= YearsAtCut && next - last > acrossCut;
        return isSplit ? [.. sorted.Select(year => year > last ? year - DateFields.Century : year).Order()] : sorted;
    }

    // The hundred years with those of training in their middle, or with the latest. A placeholder such as 9999 does not count.
    private static int FirstYearAround(int[] sorted)
    {
        int[] near = Array.FindAll(sorted, year => Math.Abs(year - sorted[sorted.Length / 2]) < DateFields.Century);
        int last = Math.Max(near[^1], (near[0] + near[^1] + DateFields.Century) / 2);
        return Math.Min(last + 1 - DateFields.Century, DateFields.LastFirstYear);
    }
}
