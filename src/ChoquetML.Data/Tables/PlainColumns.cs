using Microsoft.ML.Data;

namespace ChoquetML.Data.Tables;

/// <summary>
/// Gives a column a type only where that loses nothing. Units, dates and doubtful cells stay text, so that a trained model can
/// read a later file in its own terms.
/// </summary>
internal static class PlainColumns
{
    /// <summary>The column as numbers or Booleans, or null if it is text, or if only other columns can tell.</summary>
    public static StoredColumn? Guess(CellColumn cells, bool mayBeBoolean, TableHabits habits, bool mayWait)
    {
        if (!cells.HasDigits)
        {
            return mayBeBoolean ? AsBooleans(cells) : null;
        }

        if (
            cells.Origin.Heading == ColumnHeading.NominalWords
            || cells.HasLeadingZeros
            || Survey.OfPlainNumbers(cells) is not { } survey
        )
        {
            return null;
        }

        habits.Learn(survey);
        var reading = survey.IsInDoubt && mayWait ? null : habits.Settle(cells, survey);
        if (reading?.NumberType is not { } type || FormatSearch.AreCompactDates(cells, reading))
        {
            return null;
        }

        // A double is judged later by its invariant text, which would lose how its file writes it.
        if (type == typeof(double) && reading.Format.DecimalMark == ',' && (cells.HasCommas || cells.HasPoints))
        {
            return null;
        }

        ValueFaults.WarnOfOtherMark(cells, reading.Format);
        cells.Origin = cells.Origin with { StatedMark = reading.Format.DecimalMark };
        return type == typeof(double)
            ? StoredColumn.Of(cells, NumberDataViewType.Double, reading.Values)
            : StoredColumn.Of(cells, NumberDataViewType.Single, Array.ConvertAll(reading.Values, value => (float)value));
    }

    // A Boolean has no missing value, so a column with a gap stays text.
    private static StoredColumn? AsBooleans(CellColumn cells)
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

        return truths.Count > 0 ? StoredColumn.Of(cells, BooleanDataViewType.Instance, truths.ToArray()) : null;
    }
}
