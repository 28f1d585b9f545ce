namespace ChoquetML.Cli.Input.Values;

/// <summary>The line of the file on which each data row starts. Only the rows where the count jumps take room.</summary>
internal sealed class LineNumbers
{
    private readonly List<int> jumpRows = [];
    private readonly List<long> jumpLines = [];
    private long? nextLine;

    public int Count { get; private set; }

    public long this[int row]
    {
        get
        {
            int found = jumpRows.BinarySearch(row);
            int jump = found >= 0 ? found : ~found - 1;
            return jumpLines[jump] + (row - jumpRows[jump]);
        }
    }

    public void Add(long line)
    {
        if (line != nextLine)
        {
            jumpRows.Add(Count);
            jumpLines.Add(line);
        }

        nextLine = line + 1;
        Count++;
    }
}
