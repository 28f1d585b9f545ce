namespace ChoquetML.Cells;

/// <summary>Gathers the cells of a table that could mean two things, so that one run reports those of several columns.</summary>
internal sealed class Problems
{
    private const int MostListed = 5;

    private readonly List<(int Position, TableNotice Notice)> _found = [];

    /// <summary>Adds a problem whose message names its own fix.</summary>
    public void Add(CellColumn cells, long line, string message) => _found.Add((cells.Origin.Position, cells.At(line, message)));

    public void ThrowIfAny()
    {
        if (_found.Count == 0)
        {
            return;
        }

        var all = _found.OrderBy(problem => problem.Position).Select(problem => problem.Notice).ToList();
        string others = Phrase.QuoteAll(all.Skip(MostListed).Select(problem => problem.ColumnName!).Distinct());
        TableNotice[] rest =
            others.Length == 0 ? [] : [new(TableNoticeKind.Cells, isWarning: true, $"There are more problems in {others}.")];
        throw new TableException([.. all.Take(MostListed), .. rest]);
    }
}
