namespace ChoquetML.Cells;

/// <summary>The line of the file on which each data row starts. Only the rows where the count jumps take room.</summary>
internal sealed class LineNumbers
{
    private readonly List<int> _jumpRows = [];
    private readonly List<long> _jumpLines = [];
    private long? _nextLine;

    public int Count { get; private set; }

    public long this[int row]
    {
        get
        {
            int found = _jumpRows.BinarySearch(row);
            int jump = found >= 0 ? found : ~found - 1;
            return _jumpLines[jump] + (row - _jumpRows[jump]);
        }
    }

    public void Add(long line)
    {
        if (line != _nextLine)
        {
            _jumpRows.Add(Count);
            _jumpLines.Add(line);
        }

        _nextLine = line + 1;
        Count++;
    }
}
