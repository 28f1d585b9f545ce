namespace ChoquetML.Cli.Input.Tables;

/// <summary>Counts missing feature values over the blocks of a file, to say once what became of them.</summary>
internal sealed class MissingCounts(string fileName, bool isForDetector = false)
{
    private readonly OrderedDictionary<(string Name, bool IsNumber), long> _counts = [];

    public void Add(Table block)
    {
        foreach (var column in block.Features)
        {
            var key = (column.Name, column is NumberColumn);
            _counts[key] = _counts.GetValueOrDefault(key) + Enumerable.Range(0, block.RowCount).Count(column.IsMissing);
        }
    }

    public void Tell(INotices notices)
    {
        foreach (var kind in _counts.Where(column => column.Value > 0).GroupBy(column => column.Key.IsNumber))
        {
            notices.Note(
                $"{fileName}: {Wording.Count(kind.Sum(column => column.Value), "missing value")} in {Wording.QuoteAll(kind.Select(column => column.Key.Name))}; "
                    + (
                        !kind.Key ? "missing text is a category of its own."
                        : isForDetector ? "a row is judged by the numbers that it has."
                        : "the training median stands in, and Auto learns from the gaps too."
                    )
            );
        }
    }
}
