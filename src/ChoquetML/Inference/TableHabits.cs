namespace ChoquetML.Inference;

/// <summary>Settles a column that can be read in two ways, such as 2,125 or 01/02/2024, by the rest of its table.</summary>
internal sealed class TableHabits(Problems problems)
{
    // The currencies of places that write a decimal point.
    private static readonly string[] PointCurrencies = ["$", "US$", "£", "¥", "₹", "USD", "GBP"];

    private readonly HashSet<char> _marks = [];
    private readonly HashSet<DateOrder> _orders = [];

    /// <summary>The decimal mark, if all columns that prove one agree.</summary>
    public char? ProvedMark => _marks.Count == 1 ? _marks.Single() : null;

    /// <summary>Remembers what a column of values proves.</summary>
    public void Learn(Survey survey)
    {
        var format = survey.Best.Format;
        if (!survey.IsProved || survey.Best.Strays.Rows > survey.Best.ValueRows)
        {
            return;
        }

        if (format.Kind == ValueKind.Number)
        {
            _marks.Add(format.DecimalMark);
        }
        else if (format.DateOrder != DateOrder.Unknown)
        {
            _orders.Add(format.DateOrder);
        }
    }

    /// <summary>The reading to use. If nothing settles it, that is a problem, and any reading is given.</summary>
    public Reading Choose(CellColumn cells, Survey survey)
    {
        var best = survey.Best.Format;
        bool isSureDate = !survey.IsInDoubt && best.Kind == ValueKind.Date;
        if (isSureDate && cells.Origin.DateOrder is { } expected && best.DateOrder != expected)
        {
            cells.Warn(
                $"is read in the order {DateOrders.Word(best.DateOrder)}, since its dates do not fit {DateOrders.Word(expected)}."
            );
        }

        var chosen = Settle(cells, survey);
        if (chosen is null)
        {
            Ask(cells, survey);
        }

        return chosen ?? survey.Best;
    }

    /// <summary>The reading to use, or null if nothing settles it.</summary>
    public Reading? Settle(CellColumn cells, Survey survey)
    {
        var order = cells.Origin.DateOrder ?? (_orders.Count == 1 ? _orders.Single() : null);
        char? mark = Mark(cells, survey.Best.Format.Unit);
        bool Fits(ValueFormat format) => format.Kind == ValueKind.Date ? format.DateOrder == order : format.DecimalMark == mark;

        return survey.IsInDoubt ? survey.Readings.FirstOrDefault(reading => Fits(reading.Format)) ?? survey.Monthly : survey.Best;
    }

    private static string AdviceFor(ValueFormat format) =>
        format.Kind == ValueKind.Date ? Advice.DateOrder(format.DateOrder) : Advice.DecimalMark(format.DecimalMark);

    private char? Mark(CellColumn cells, string unit)
    {
        // Commas between cells imply decimal points, and only semicolons or euros cast doubt on 1.234.
        char? separator = cells.Origin.Separator;
        bool isDoubtful =
            (cells.HasCommas && separator != ',') || (cells.HasPoints && (separator == ';' || unit is "€" or "EUR"));
        return cells.Origin.ShownMark
            ?? ProvedMark
            ?? (!isDoubtful || (!cells.HasPoints && PointCurrencies.Contains(unit)) ? '.' : null);
    }

    private void Ask(CellColumn cells, Survey survey)
    {
        var (one, other) = (survey.Readings[0].Values, survey.Readings[1].Values);
        var example = cells.Tally(row => !one[row].Equals(other[row]), 1).Texts[0];
        string doubt =
            survey.Best.Format.Kind == ValueKind.Date
                ? "does not show which number is the day and which the month, nor does another date of the column"
                : "could have a decimal mark or a thousands mark";
        string fixes = string.Join(" or ", survey.Readings.Select(reading => AdviceFor(reading.Format)));
        problems.Add(cells, example.FirstLine, $"{Phrase.Quote(example.Text)} {doubt}. Pass {fixes}.");
    }
}
