namespace ChoquetML.Data.Common;

/// <summary>Counts the lines on which something was found, and remembers the first few for a message.</summary>
internal sealed class LineList
{
    private const int MostListed = 8;

    private readonly List<long> _first = [];

    public long Count { get; private set; }

    public void Add(long line)
    {
        Count++;
        if (_first.Count < MostListed)
        {
            _first.Add(line);
        }
    }

    public override string ToString() =>
        $"{(Count == 1 ? "line" : "lines")} {string.Join(", ", _first)}{(Count > _first.Count ? $" and {Count - _first.Count} more" : "")}";
}
