namespace ChoquetML.Cli.Input.Values;

/// <summary>Settles a column that can be read in two ways, such as 2,125 or 01/02/2024, by the rest of its file.</summary>
internal sealed class FileHabits(TableReader reader, Problems problems)
{
    // The currencies of places that write a decimal point.
    private static readonly string[] PointCurrencies = ["$", "US$", "£", "¥", "₹", "USD", "GBP"];

    private readonly Lazy<char?> _markOfSample = new(() => DecimalMarks.ShownBy(reader.Sample));
    private readonly HashSet<char> _marks = [];
    private readonly HashSet<DateOrder> _orders = [];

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
    /// <param name="cells">The column.</param>
    /// <param name="survey">Its readings.</param>
    /// <param name="trained">How the column was written in a model's training file.</param>
    public Reading Choose(CellColumn cells, Survey survey, ValueFormat? trained = null)
    {
        bool isDate = survey.Best.Format.Kind == ValueKind.Date;
        var order = reader.Options.DateOrder
            ?? (trained?.DateOrder is not (null or DateOrder.Unknown) ? trained.DateOrder : null);
        if (!survey.IsInDoubt)
        {
            if (isDate && order is { } expected && survey.Best.Format.DateOrder != expected)
            {
                reader.Notices.Warn(
                    $"{cells.Subject} is read in the order {DateOrders.Word(survey.Best.Format.DateOrder)}, since its dates do not fit {DateOrders.Word(expected)}."
                );
            }

            return survey.Best;
        }

        order ??= _orders.Count == 1 ? _orders.Single() : null;
        char? mark = isDate ? null : Mark(cells, survey.Best.Format.Unit, trained);
        var chosen = survey.Readings.FirstOrDefault(reading =>
            isDate ? reading.Format.DateOrder == order : reading.Format.DecimalMark == mark
        );
        if (chosen is null)
        {
            Ask(cells, survey);
        }

        return chosen ?? survey.Best;
    }

    private char? Mark(CellColumn cells, string unit, ValueFormat? trained)
    {
        // Commas between cells imply decimal points, and only semicolons or euros cast doubt on 1.234.
        char? separator = reader.Source.Separator;
        bool isDoubtful =
            (cells.HasCommas && separator != ',') || (cells.HasPoints && (separator == ';' || unit is "€" or "EUR"));
        return _markOfSample.Value
            ?? (
                _marks.Count == 1 ? _marks.Single()
                : trained?.DecimalMark == ',' ? ','
                : !isDoubtful || (!cells.HasPoints && PointCurrencies.Contains(unit)) ? '.'
                : null
            );
    }

    private void Ask(CellColumn cells, Survey survey)
    {
        var (one, other) = (survey.Readings[0].Values, survey.Readings[1].Values);
        var example = cells.Tally(row => !one[row].Equals(other[row]), 1).Texts[0];
        string[] flags = [.. survey.Readings.Select(reading => FlagFor(reading.Format))];
        string doubt =
            survey.Best.Format.Kind == ValueKind.Date
                ? "does not show which number is the day and which the month, nor does another date of the column"
                : "could have a decimal mark or a thousands mark";
        problems.Add(cells, example.FirstLine, $"{Wording.Quote(example.Text)} {doubt}. Pass {string.Join(" or ", flags)}.");
    }

    private static string FlagFor(ValueFormat format) =>
        format.Kind == ValueKind.Date
            ? $"--date-order {DateOrders.Word(format.DateOrder)}"
            : $"--decimal {DecimalMarks.Word(format.DecimalMark)}";
}
