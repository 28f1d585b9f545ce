namespace ChoquetML.Cli.Input;

/// <summary>Counts the lines on which something was found, and remembers the first few for a message.</summary>
internal sealed class LineList
{
    private const int MostListed = 8;

    private readonly List<long> first = [];

    public long Count { get; private set; }

    public void Add(long line)
    {
        Count++;
        if (first.Count < MostListed)
        {
            first.Add(line);
        }
    }

    public override string ToString() =>
        $"{(Count == 1 ? "line" : "lines")} {string.Join(", ", first)}{(Count > first.Count ? $" and {Count - first.Count} more" : "")}";
}
