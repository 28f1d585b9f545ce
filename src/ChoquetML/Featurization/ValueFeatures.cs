using ChoquetML.Cells;

namespace ChoquetML.Featurization;

/// <summary>Makes a feature of a column of numbers, dates or times.</summary>
internal static class ValueFeatures
{
    // A number of nines stands for no value if it lies further from the others than twice their range.
    private const double LeastSentinel = 99;
    private const double LargestSentinel = 1e15;
    private const double RangesToSentinel = 2;

    public static Finding Find(CellColumn cells, Reading reading, Problems problems)
    {
        ValueFaults.RequireFinite(cells, reading, problems);
        reading = ValueFaults.Resolve(cells, reading, problems, Advice.CategoricalColumns(cells.Name));
        if (reading.Format.Kind == ValueKind.Number)
        {
            WarnOfSentinel(cells, reading.Values);
            ValueFaults.WarnOfOtherMark(cells, reading.Format);
        }

        reading = FromOrigin(cells, reading);
        return Finding.OfValues(cells, reading.Format with { ReadsRemainders = true }, reading.Values);
    }

    public static void WarnOfSentinel(CellColumn cells, double[] values)
    {
        double least = double.NaN;
        double greatest = double.NaN;
        foreach (double value in values)
        {
            least = double.MinNumber(least, value);
            greatest = double.MaxNumber(greatest, value);
        }

        foreach (double nines in new[] { least, greatest }.Where(IsNines))
        {
            var others = values.Where(value => value != nines && !double.IsNaN(value)).DefaultIfEmpty();
            double otherLeast = others.Min();
            double otherGreatest = others.Max();
            double gap = Math.Max(otherLeast - nines, nines - otherGreatest);
            if (otherGreatest > otherLeast && gap > RangesToSentinel * (otherGreatest - otherLeast))
            {
                string word = Text.Of($"{nines:F0}");
                cells.Warn(
                    TableNoticeKind.Cells,
                    $"has {word} in {Phrase.Count(values.AsSpan().Count(nines), "row")}, far from its other values. Pass {Advice.MissingWords(word)} if it means no value."
                );
            }
        }
    }

    private static Reading FromOrigin(CellColumn cells, Reading reading)
    {
        double least = reading.Extremes.Least;
        if (reading.Format.Kind != ValueKind.Date)
        {
            return reading.LosesDifferences ? Reading.Of(cells, reading.Format with { Origin = (decimal)least }) : reading;
        }

        double start = Math.Floor(least);
        return reading with
        {
            Format = reading.Format with { Origin = (long)start },
            Values = Array.ConvertAll(reading.Values, value => value - start),
        };
    }

    private static bool IsNines(double value) =>
        Math.Abs(value) is >= LeastSentinel and < LargestSentinel && double.IsInteger(Math.Log10(Math.Abs(value) + 1));
}
