using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a column of numbers, dates or times in a model's terms, block after block.</summary>
/// <remarks>
/// The unit and the origin are the model's. The decimal mark and the order of a date are this file's, and once a block has
/// relied on them they hold for the rest.
/// </remarks>
internal sealed class QueryValues(ColumnSchema trained, MissingWords missing, FileHabits habits, Problems problems)
{
    private readonly ValueFormat _expected = (trained.Format ?? new()) with
    {
        MissingWords = [.. missing.All.Union(trained.Format?.MissingWords.Except(missing.Removed) ?? [])],
    };
    private ValueFormat? _settled;

    /// <summary>Learns from the file's first rows, which may reach past the first block.</summary>
    public void Preview(CellColumn sample)
    {
        var survey = Survey.Of(sample, _expected);
        habits.Learn(survey);
        _settled = survey.IsProved ? habits.Choose(sample, survey, trained.Format).Format : null;
    }

    public NumberColumn Read(CellColumn cells, bool mayBeInfinite)
    {
        var reading = _settled is null ? Settle(cells) : Reading.Of(cells, _settled);
        ValueFaults.Report(cells, reading, problems, mayBeInfinite);
        return NumberColumn.Of(trained.Name, cells.Position, reading.Values, trained.Format);
    }

    private Reading Settle(CellColumn cells)
    {
        var survey = Survey.Of(cells, _expected);
        var reading = habits.Choose(cells, survey, trained.Format);
        _settled = survey.IsProved || survey.IsInDoubt ? reading.Format : null;
        return reading;
    }
}
