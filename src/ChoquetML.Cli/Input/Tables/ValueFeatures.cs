using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Makes a feature of a column of numbers, dates or times.</summary>
internal static class ValueFeatures
{
    private const double FirstRoundedWhole = 1 << 24;
    private const double FirstRoundedByDouble = 1e15;
    private const double LargestOrigin = 1e27;

    // How many times its range a column must lie from zero before an origin is worth a step in the pipeline.
    private const double FarForWholeNumbers = 4;
    private const double FarForFractions = 4096;

    // A number of nines stands for no value if it lies further from the others than twice their range.
    private const double LeastSentinel = 99;
    private const double RangesToSentinel = 2;

    public static NumberColumn Build(CellColumn cells, Reading reading, Problems problems)
    {
        if (reading.Format.Kind != ValueKind.Number)
        {
            reading = WithGaps(cells, reading);
        }

        if (ValueFaults.Report(cells, reading, problems))
        {
            problems.OfferCategories(cells);
        }

        if (reading.Format.Kind == ValueKind.Number)
        {
            WarnOfSentinel(cells, reading);
            TellOfDecimalMark(cells, reading.Format);
        }

        reading = FromOrigin(cells, reading);
        return NumberColumn.Of(cells.Name, cells.Position, reading.Values, UnlessPlain(reading.Format));
    }

    /// <summary>A format that a pipeline needs a step for, or null if a float says it all.</summary>
    public static ValueFormat? UnlessPlain(ValueFormat format) =>
        format is { Kind: ValueKind.Number, Unit: "", Origin: 0 } ? null : format;

    // "Unknown" or 0000-00-00 among dates can only mean that there is none.
    private static Reading WithGaps(CellColumn cells, Reading reading)
    {
        var strays = reading.Strays.Texts;
        if (strays.Count == 0 || strays.Any(stray => ValueFaults.IsWrittenOtherwise(stray.Text, reading.Format)))
        {
            return reading;
        }

        cells.Reader.Notices.Warn(
            $"{cells.Subject} holds {(reading.Format.Kind == ValueKind.Date ? "dates" : "times")}, so these count as missing: {Problems.List(strays)}. Correct any that is a mistake."
        );
        return Reading.Of(
            cells,
            reading.Format with
            {
                MissingWords = [.. reading.Format.MissingWords, .. strays.Select(stray => stray.Text)],
            }
        );
    }

    private static Reading FromOrigin(CellColumn cells, Reading reading)
    {
        var (least, greatest) = reading.Extremes;
        if (reading.Format.Kind == ValueKind.Date)
        {
            double start = Math.Floor(least);
            return reading with
            {
                Format = reading.Format with { Origin = (long)start },
                Values = Array.ConvertAll(reading.Values, value => value - start),
                Extremes = (least - start, greatest - start),
            };
        }

        return reading.Format.Kind == ValueKind.Number && LosesDifferences(reading, least, greatest)
            ? Reading.Of(cells, reading.Format with { Origin = (decimal)least })
            : reading;
    }

    // A float keeps seven digits, and (decimal) of a float rounds to those.
    private static bool LosesDifferences(Reading reading, double least, double greatest)
    {
        double size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        double range = greatest - least;
        bool isFar = size > (size >= FirstRoundedWhole ? FarForWholeNumbers : FarForFractions) * range;
        return isFar
            && size < LargestOrigin
            && (
                size >= FirstRoundedByDouble || (range > 0 && reading.Known.Any(value => (decimal)(float)value != (decimal)value))
            );
    }

    private static void TellOfDecimalMark(CellColumn cells, ValueFormat format)
    {
        if (format.DecimalMark != cells.Reader.DecimalMark)
        {
            cells.Reader.Notices.Warn(
                $"{cells.Subject} is read with decimal {DecimalMarks.Word(format.DecimalMark)}s, unlike the start of the file. Pass --categorical {cells.Number} if its cells are no numbers."
            );
        }
    }

    private static void WarnOfSentinel(CellColumn cells, Reading reading)
    {
        var (least, greatest) = reading.Extremes;
        foreach (double nines in new[] { least, greatest }.Where(IsNines))
        {
            var others = reading.Known.Where(value => value != nines).DefaultIfEmpty();
            double otherLeast = others.Min();
            double otherGreatest = others.Max();
            double gap = Math.Max(otherLeast - nines, nines - otherGreatest);
            if (otherGreatest > otherLeast && gap > RangesToSentinel * (otherGreatest - otherLeast))
            {
                string word = Wording.Fixed(nines, 0);
                cells.Reader.Notices.Warn(
                    $"{cells.Subject} has {word} in {Wording.Count(reading.Values.AsSpan().Count(nines), "row")}, far from its other values. Pass --missing {word} if it means no value."
                );
            }
        }
    }

    private static bool IsNines(double value) =>
        Math.Abs(value) is >= LeastSentinel and < FirstRoundedByDouble && double.IsInteger(Math.Log10(Math.Abs(value) + 1));
}
