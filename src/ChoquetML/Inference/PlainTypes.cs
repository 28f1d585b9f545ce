namespace ChoquetML.Inference;

/// <summary>Gives the columns of plain numbers and truths a type. Units, dates and doubtful cells stay text.</summary>
internal static class PlainTypes
{
    public static void Assign(CellColumn[] columns, CancellationToken cancellation)
    {
        var habits = new TableHabits(new Problems());
        var doubtful = new List<CellColumn>();
        foreach (var cells in columns)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!cells.HasDigits)
            {
                cells.Values = AsBooleans(cells);
            }
            else if (
                cells.Origin.Heading != ColumnHeading.NominalWords
                && !cells.HasLeadingZeros
                && Survey.OfPlainNumbers(cells) is { } survey
            )
            {
                habits.Learn(survey);
                doubtful.AddRange(survey.IsInDoubt ? [cells] : []);
                AssignNumbers(cells, survey.IsInDoubt ? null : survey.Best);
            }
        }

        // By now another column may have shown the decimal mark.
        doubtful.ForEach(cells => AssignNumbers(cells, habits.Settle(cells, Survey.OfPlainNumbers(cells)!)));
        foreach (var cells in columns)
        {
            cells.Origin = cells.Origin with { ShownMark = cells.Origin.ShownMark ?? habits.ProvedMark };
        }
    }

    private static void AssignNumbers(CellColumn cells, Reading? reading)
    {
        if (reading?.NumberType is not { } type || FormatSearch.AreCompactDates(cells, reading))
        {
            return;
        }

        ValueFaults.WarnOfOtherMark(cells, reading.Format);
        cells.Origin = cells.Origin with { TypedMark = reading.Format.DecimalMark };
        cells.Values = type == typeof(double) ? reading.Values : Array.ConvertAll(reading.Values, value => (float)value);
    }

    // A Boolean has no missing value, so a column with a gap stays text.
    private static bool[]? AsBooleans(CellColumn cells)
    {
        var truths = new List<bool>();
        foreach (var cell in cells.Texts)
        {
            if (!bool.TryParse(cell, out bool truth))
            {
                return null;
            }

            truths.Add(truth);
        }

        return truths.Count > 0 ? [.. truths] : null;
    }
}
