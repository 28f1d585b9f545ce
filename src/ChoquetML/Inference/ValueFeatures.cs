namespace ChoquetML.Inference;

/// <summary>Makes a feature of a column of numbers, dates or times.</summary>
internal static class ValueFeatures
{
    public static Finding Find(CellColumn cells, Reading reading, Problems problems, bool hasLabel)
    {
        ValueFaults.RequireFinite(cells, reading, problems);
        reading = ValueFaults.Resolve(cells, reading, problems, Advice.CategoricalColumns(cells.Name));
        if (reading.Format.Kind == ValueKind.Number)
        {
            ValueFaults.WarnOfOtherMark(cells, reading.Format);
        }

        var codes = CodesOf(cells, reading.Format, reading.Values, hasLabel);
        if (codes.Filter(reading.Values) is var real && real != reading.Values)
        {
            var known = real.Where(value => !double.IsNaN(value));
            reading = reading with { Values = real, Extremes = (known.Min(), known.Max()) };
        }

        reading = FromOrigin(cells, reading);
        double[] values = codes.Filter(reading.Values, reading.Format.Origin);
        return Finding.OfValues(cells, reading.Format with { ReadsRemainders = true }, values) with { Codes = codes };
    }

    /// <summary>The same for a column that has a type of numbers.</summary>
    public static Finding OfNumbers(CellColumn cells, ValueFormat format, double[] values, bool hasLabel)
    {
        var codes = CodesOf(cells, format, values, hasLabel);
        return Finding.OfValues(cells, format, codes.Filter(values)) with { Codes = codes };
    }

    // Without a label, a far value is just what is looked for.
    private static ColumnCodes CodesOf(CellColumn cells, ValueFormat format, double[] values, bool hasLabel) =>
        hasLabel ? ColumnCodes.Of(cells, format, values) : ColumnCodes.None;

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
}
