namespace ChoquetML.ArchitectureTests;

/// <summary>The two rules that make folders layers.</summary>
internal static class Layers
{
    /// <summary>The layer that holds a path, or else its top folder; null for a file beside the project file.</summary>
    public static string? FolderOf(string path, string[] layers) =>
        Array.Find(layers, layer => path.StartsWith($"{layer}/", StringComparison.Ordinal))
        ?? (path.Split('/') is [var folder, _, ..] ? folder : null);

    /// <summary>The uses that point from a folder to one before it in the order.</summary>
    public static IEnumerable<Use> Upward(IEnumerable<Use> uses, string[] highestFirst) =>
        uses.Where(use =>
            FolderOf(use.From, highestFirst) is { } from
            && FolderOf(use.To, highestFirst) is { } to
            && Array.IndexOf(highestFirst, to) < Array.IndexOf(highestFirst, from)
        );

    /// <summary>
    /// The uses that lead out of a folder, at any depth, and come back to it through the folders and files beside it.
    /// </summary>
    public static IEnumerable<Use> InCircles(IEnumerable<Use> uses)
    {
        var steps = uses.Select(use => (Use: use, Between: SiblingsOf(use))).ToArray();
        var next = steps.Select(step => step.Between).Distinct().ToLookup(step => step.From, step => step.To);
        return steps
            .Where(step => step.Between.From.EndsWith('/') && Reachable(step.Between.To, next).Contains(step.Between.From))
            .Select(step => step.Use);
    }

    /// <summary>Where the two paths part: two entries of one folder, with a slash after each that is a folder.</summary>
    private static (string From, string To) SiblingsOf(Use use)
    {
        int shared = use.From.AsSpan(0, use.From.AsSpan().CommonPrefixLength(use.To)).LastIndexOf('/') + 1;
        string Entry(string path) => path.IndexOf('/', shared) is >= 0 and var slash ? path[..(slash + 1)] : path;
        return (Entry(use.From), Entry(use.To));
    }

    private static HashSet<string> Reachable(string start, ILookup<string, string> next)
    {
        HashSet<string> reached = [start];
        var open = new Stack<string>(reached);
        while (open.TryPop(out string? entry))
        {
            foreach (string found in next[entry].Where(reached.Add))
            {
                open.Push(found);
            }
        }

        return reached;
    }
}
