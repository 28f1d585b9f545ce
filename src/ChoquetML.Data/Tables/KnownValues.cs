using Microsoft.ML.Data;

namespace ChoquetML.Data.Tables;

/// <summary>Reads a column of numbers, dates or times in a model's terms, block after block.</summary>
/// <remarks>
/// The unit and the origin are the model's. The decimal mark and the order of a date are this file's, and once a block has
/// relied on them they hold for the rest.
/// </remarks>
internal sealed class KnownValues
{
    private readonly TableColumn _wanted;
    private readonly ValueFormat _expected;
    private readonly TableHabits _habits;
    private readonly Problems _problems;
    private ValueFormat? _settled;

    /// <param name="wanted">The column and its trained format.</param>
    /// <param name="sample">Its first rows, which may reach past the first block.</param>
    /// <param name="habits">What the file's columns show.</param>
    /// <param name="problems">Hears of the cells that cannot be used.</param>
    public KnownValues(TableColumn wanted, CellColumn sample, TableHabits habits, Problems problems)
    {
        var missing = sample.Origin.Missing;
        _wanted = wanted;
        _expected = wanted.Format! with
        {
            MissingWords = [.. missing.All.Union(wanted.Format.MissingWords.Except(missing.Removed))],
        };
        _habits = habits;
        _problems = problems;
        var survey = Survey.Of(sample, _expected);
        habits.Learn(survey);
        _settled = survey.IsProved ? habits.Choose(sample, survey, wanted.Format).Format : null;
        WarnOfBarePercentages(sample, survey.Best);
    }

    public StoredColumn Read(CellColumn cells)
    {
        var reading = _settled is null ? Settle(cells) : Reading.Of(cells, _settled);
        if (!_wanted.AllowsInfinity)
        {
            ValueFaults.RequireFinite(cells, reading, _problems);
        }

        return StoredColumn.Of(
            cells,
            NumberDataViewType.Double,
            ValueFaults.Resolve(cells, reading, _problems, otherUse: null).Values
        );
    }

    private static void WarnOfBarePercentages(CellColumn sample, Reading reading)
    {
        if (
            reading is { Format.Unit: "%", Size: > 1 }
            && Reading.Within(sample, reading.Format with { Unit = "" }, 0) is not null
        )
        {
            sample.Warn(
                TableNoticeKind.Column,
                "has no % signs, which it had in training. Its numbers are taken as percentages: 5 is 5%. Write the signs to be sure."
            );
        }
    }

    private Reading Settle(CellColumn cells)
    {
        var survey = Survey.Of(cells, _expected);
        var reading = _habits.Choose(cells, survey, _wanted.Format);
        _settled = survey.IsProved || survey.IsInDoubt ? reading.Format : null;
        return reading;
    }
}
