namespace ChoquetML.Cells;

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
