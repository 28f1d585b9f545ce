namespace ChoquetML.Cli.Input.Values;

/// <summary>Explains the cells that keep a column of values from being used.</summary>
internal static class ValueFaults
{
    private const int MostTexts = 100;

    /// <summary>Adds the faults of a reading to the file's problems, and says whether it has strays.</summary>
    public static bool Report(CellColumn cells, Reading reading, Problems problems, bool mayBeInfinite = false)
    {
        var format = reading.Format;
        var (least, greatest) = reading.Extremes;
        if (!mayBeInfinite && reading.ValueRows > 0 && (float.IsInfinity((float)least) || float.IsInfinity((float)greatest)))
        {
            var infinite = cells.Tally(row => float.IsInfinity((float)reading.Values[row]), MostTexts);
            problems.AddWords(cells, infinite.Texts, "infinite or beyond ±3.4e38");
        }

        if (format.Unit == "%")
        {
            ReportFractions(cells, format, problems);
        }

        var byFault = reading.Strays.Texts.ToLookup(stray => OtherWay(stray.Text, format));
        foreach (var strays in byFault)
        {
            if (strays.Key is null)
            {
                problems.AddWords(cells, [.. strays], NotA(format, strays.Count()));
            }
            else
            {
                problems.Add(cells, strays.First().FirstLine, $"{Wording.Quote(strays.First().Text)} {strays.Key}");
            }
        }

        return byFault.Count > 0;
    }

    /// <summary>Whether a stray is a value of the same kind that is written another way.</summary>
    public static bool IsWrittenOtherwise(string stray, ValueFormat format) => ValueFormat.Of(stray)?.Kind == format.Kind;

    private static string NotA(ValueFormat format, int count)
    {
        string noun = format.Kind switch
        {
            ValueKind.Number => "number",
            ValueKind.Date => "date",
            _ => "time",
        };
        string unit = format.Unit.Length > 0 ? $" in {Wording.Quote(format.Unit)}" : "";
        return $"not {(count == 1 ? $"a {noun}" : $"{noun}s")}{unit}, though the column holds {noun}s";
    }

    // What to say of a cell that --missing should not be offered for, or null.
    private static string? OtherWay(string stray, ValueFormat format)
    {
        char other = DecimalMarks.Other(format.DecimalMark);
        return !IsWrittenOtherwise(stray, format) ? null
            : format.Kind == ValueKind.Date
                ? $"does not fit the order of the other dates, {DateOrders.Word(format.DateOrder)}. Write them all one way, or pass --date-order if none shows the order."
            : (format with { DecimalMark = other }).TryParse(stray, out _)
                ? $"has a decimal {DecimalMarks.Word(other)}, but the column was read with decimal {DecimalMarks.Word(format.DecimalMark)}s. Correct it, or pass --decimal {DecimalMarks.Word(other)}."
            : format.Unit.Length > 0
                ? $"has another unit than {Wording.Quote(format.Unit)}. Write all the values of the column in one unit."
            : null;
    }

    // Spreadsheets store 45% as 0.45, but a column of percentages reads that as 0.45%.
    private static void ReportFractions(CellColumn cells, ValueFormat format, Problems problems)
    {
        var bare = Reading.Of(cells, format with { Unit = "" });
        if (bare.Known.All(value => Math.Abs(value) <= 1) && !bare.Known.All(double.IsInteger))
        {
            var example = cells.Tally(row => bare.Values[row] % 1 is < 0 or > 0, 1).Texts[0];
            problems.Add(
                cells,
                example.FirstLine,
                $"{Wording.Quote(example.Text)} has no % sign in a column of percentages, so it could be a fraction or a percentage. Write it with the sign."
            );
        }
    }
}
