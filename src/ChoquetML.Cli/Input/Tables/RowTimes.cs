using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>The column that puts a table's rows in order of time.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">For each row a number that grows with time, or NaN.</param>
internal sealed record RowTimes(string Name, double[] Values)
{
    /// <summary>Reads dates or numbers, whatever the column is as a feature. A few other cells count as missing.</summary>
    public static RowTimes Of(CellColumn cells, FileHabits habits, Problems problems)
    {
        var survey = FormatSearch.Find(cells, numbersOnly: false);
        if (survey.Best.ValueRows == 0 || StrayRules.IsText(survey.Best))
        {
            throw new BadDataException($"{cells.Subject} holds neither dates nor numbers. Give --time a column that does.");
        }

        var reading = habits.Choose(cells, survey);
        problems.ThrowIfAny();
        return new RowTimes(cells.Name, reading.Values);
    }
}
