using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input.Values;

/// <summary>Tells a column of values with some junk in it from a column of text in which some cells look like values.</summary>
internal static partial class StrayRules
{
    private const int SeveralValues = 5;
    private const int ValuesPerStray = 3;
    private const int MostLevels = 20;
    private const int RowsOfALevel = 3;
    private const int MostWordsForNoDate = 100;
    private const int FewOddDates = 3;
    private const double ShareOfOddDates = 0.05;
    private const double ShareOfWholeCodes = 0.8;
    private const double LeastLongCode = 1000;

    public static bool IsText(Reading reading)
    {
        var strays = reading.Strays.Texts;
        if (strays.Count == 0 || reading.ValueRows == 0)
        {
            return reading.ValueRows == 0;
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
                { Unit: "" } => AreCodes(reading) || AreLevels(reading, different),
                _ => different < SeveralValues || AreCodes(reading) || AreLevelsWithUnit(reading, different),
            };
    }

    /// <summary>Whether a column of text has enough numbers in it to ask. "1Story" among "2Story" and "SLvl" is no number.</summary>
    public static bool MayBeNumbers(Reading reading) =>
        reading is { ValueRows: > 0, Strays.Rows: > 0, Format.Kind: ValueKind.Number }
        && (reading.Format.Unit.Length == 0 || reading.CountDifferent(SeveralValues) == SeveralValues);

    // Seasons such as 2011-12 and 2012-13 are no months, though some can be read as such.
    private static bool AreLookalikesOfDates(Reading reading)
    {
        var odd = reading.Strays.Texts.Where(stray => Numbers.HasDigit(stray.Text)).ToList();
        return !odd.Exists(stray => ValueFaults.IsWrittenOtherwise(stray.Text, reading.Format))
            && (
                reading.Strays.Texts.Count > MostWordsForNoDate
                || (odd.Count > FewOddDates && odd.Sum(stray => stray.Rows) > ShareOfOddDates * reading.FilledRows)
            );
    }

    // Ticket numbers, postcodes and the like. One odd cell among small numbers is more likely a slip of the finger.
    private static bool AreCodes(Reading reading)
    {
        int codes = reading.Strays.Texts.Count(stray => Code().IsMatch(stray.Text) && !Estimate().IsMatch(stray.Text));
        return codes * 2 >= reading.Strays.Texts.Count
            && reading.Known.Count(value => double.IsInteger(value) && value >= 0) >= ShareOfWholeCodes * reading.ValueRows
            && (codes > 1 || reading.Known.Count(value => value >= LeastLongCode) >= ShareOfWholeCodes * reading.ValueRows);
    }

    // 1, 2, 3+; or 1.1, 1.2, 1.2.1; or 0, a, b, c.
    private static bool AreLevels(Reading reading, int different)
    {
        var strays = reading.Strays.Texts;
        bool areLevels = strays.All(stray => Level().IsMatch(stray.Text));
        return different <= MostLevels
            && strays.All(stray => stray.Rows >= RowsOfALevel)
            && (areLevels || (different <= 2 && strays.Count > different));
    }

    // < 1 year, 2 years, 10+ years.
    private static bool AreLevelsWithUnit(Reading reading, int different) =>
        different + reading.Strays.Texts.Count <= MostLevels
        && reading.Strays.Texts.All(stray =>
            stray.Rows >= RowsOfALevel && Numbers.HasDigit(stray.Text) && !Numbers.IsValue(stray.Text)
        );

    // Letters before digits, capitals right after them, or long groups of digits.
    [GeneratedRegex(
        @"^[#\p{L}].*[0-9]|^[0-9]+[-/]?(?![KM]$)\p{Lu}[\p{Lu}0-9]*$|^[0-9]+\p{Ll}+[0-9][\p{Ll}0-9]*$|^(?=(?:[-/ ]?[0-9]){7})[0-9]+(?:[-/][0-9]+)+$"
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        @"^(?:\p{Ll}+\.? |(?i:about|approx|around|ca|circa|over|under|above|below|less than|more than|up to|max|min)\.? ?)[0-9]"
    )]
    private static partial Regex Estimate();

    [GeneratedRegex(
        @"^(?:[0-9]+ ?(?:\+|plus|more|or more)|more|>=? ?[0-9]+|[0-9]{1,3} ?- ?[0-9]{1,3}|[0-9]+(?:\.[0-9]{1,2}){2,})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Level();
}
