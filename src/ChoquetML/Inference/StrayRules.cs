namespace ChoquetML.Inference;

/// <summary>Tells a column of values with some junk in it from a column of text in which some cells look like values.</summary>
internal static partial class StrayRules
{
    private const int SeveralValues = 5;
    private const int ValuesPerStray = 3;
    private const int MostLevels = 20;
    private const int MostWordsForNoDate = 100;
    private const int FewOddDates = 3;
    private const double ShareOfOddDates = 0.05;
    private const int FewOddNumbers = 2;
    private const double ShareOfOddNumbers = 0.1;
    private const double ShareOfWholeCodes = 0.8;
    private const double LeastLongCode = 1000;

    public static bool IsText(Reading reading)
    {
        var strays = reading.Strays.Texts;
        if (reading.ValueRows == 0 || AreSerialNumbers(reading))
        {
            return true;
        }

        if (strays.Count == 0)
        {
            return false;
        }

        // Measurements can be mostly words too, when a word stands for "none".
        int different = reading.CountDifferent(Math.Max(MostLevels + 1, ValuesPerStray * strays.Count));
        bool areMostlyValues =
            reading.ValueRows >= reading.Strays.Rows
            || (different >= SeveralValues && different >= ValuesPerStray * strays.Count && !reading.Strays.Overflowed);
        return !areMostlyValues
            || reading.Format switch
            {
                { Kind: not ValueKind.Number } => AreLookalikesOfDates(reading),
                { Unit.Length: > 0 } when different < SeveralValues => true,
                _ => HasManyOddNumbers(reading) || AreCodes(reading) || AreLevels(reading, different),
            };
    }

    /// <summary>Whether a column of text has enough numbers in it to say so. "1Story" among "2Story" and "SLvl" is no number.</summary>
    public static bool MayBeNumbers(Reading reading) =>
        reading is { ValueRows: > 0, Strays.Rows: > 0, Format.Kind: ValueKind.Number }
        && (reading.Format.Unit.Length == 0 || reading.CountDifferent(SeveralValues) == SeveralValues);

    /// <summary>Whether so many strays have a number in them that they cannot be passed over as slips.</summary>
    public static bool HasManyOddNumbers(Reading reading) =>
        OddCells(reading).Sum(stray => stray.Rows) > Math.Max(FewOddNumbers, ShareOfOddNumbers * reading.FilledRows)
        || HasCountlessOddCells(reading);

    /// <summary>Whether a stray is a value of the column that only has another decimal mark, or another order of day and month.</summary>
    public static bool IsWrittenOtherwise(string stray, ValueFormat format) =>
        format.Kind == ValueKind.Number
            ? (format with { DecimalMark = DecimalMarks.Other(format.DecimalMark) }).TryParse(stray, out _)
            : Enum.GetValues<DateOrder>().Any(order => (format with { DateOrder = order }).TryParse(stray, out _));

    // Seasons such as 2011-12 and 2012-13 are no months, though some can be read as such.
    private static bool AreLookalikesOfDates(Reading reading)
    {
        var odd = OddCells(reading);
        return reading.Strays.Texts.Count(stray => !IsWrittenOtherwise(stray.Text, reading.Format)) > MostWordsForNoDate
            || (odd.Count > FewOddDates && odd.Sum(stray => stray.Rows) > ShareOfOddDates * reading.FilledRows);
    }

    // A value that is only written otherwise is no sign of text, and is asked about.
    private static List<CountedText> OddCells(Reading reading) =>
        [.. reading.Strays.Texts.Where(stray => Numbers.HasDigit(stray.Text) && !IsWrittenOtherwise(stray.Text, reading.Format))];

    private static bool HasCountlessOddCells(Reading reading) =>
        reading.Strays is { Overflowed: true, Texts: var texts }
        && 2 * texts.Count(stray => IsWrittenOtherwise(stray.Text, reading.Format)) < texts.Count;

    // Ticket numbers, postcodes and the like. One odd cell among small numbers is more likely a slip of the finger.
    private static bool AreCodes(Reading reading)
    {
        int codes = reading.Strays.Texts.Count(stray => Code().IsMatch(stray.Text));
        return codes * 2 >= reading.Strays.Texts.Count
            && reading.Known.Count(value => double.IsInteger(value) && value >= 0) >= ShareOfWholeCodes * reading.ValueRows
            && (codes > 1 || reading.Known.Count(value => value >= LeastLongCode) >= ShareOfWholeCodes * reading.ValueRows);
    }

    // G, 1, 2; or 1.1, 1.2, 1.2.1. A text that occurs once is more likely a slip.
    private static bool AreLevels(Reading reading, int different) =>
        different <= MostLevels
        && reading.Strays.Texts.Any(stray =>
            (stray.Rows > 1 || stray.Text is [>= 'A' and <= 'Z']) && !IsWrittenOtherwise(stray.Text, reading.Format)
        );

    // 555-1234 is no range among others of its length that all differ.
    private static bool AreSerialNumbers(Reading reading) =>
        reading.Mended is { Texts: { Count: > MostLevels } texts } mended
        && mended.Rows * 2 > reading.ValueRows
        && texts.Count * 2 > texts.Sum(each => each.Rows)
        && texts.All(each => each.Text.Length == texts[0].Text.Length && each.Text.All(c => char.IsAsciiDigit(c) || c == '-'));

    // Letters before digits, capitals right after them, or long groups of digits.
    [GeneratedRegex(
        @"^[#\p{L}].*[0-9]|^[0-9]+[-/]?(?![KM]$)\p{Lu}[\p{Lu}0-9]*$|^[0-9]+\p{Ll}+[0-9][\p{Ll}0-9]*$|^(?=(?:[-/ ]?[0-9]){7})[0-9]+(?:[-/][0-9]+)+$"
    )]
    private static partial Regex Code();
}
