namespace ChoquetML.Cli.Input.Tables;

/// <summary>The words of --missing and of --not-missing.</summary>
internal sealed record MissingOverrides(IReadOnlyList<string> Added, IReadOnlyList<string> Removed)
{
    public static MissingOverrides None { get; } = new([], []);

    /// <summary>A file's options with these words too, unless the options say otherwise.</summary>
    public TableOptions Before(TableOptions later) =>
        later with
        {
            MissingWords = [.. Added.Except(later.NotMissingWords), .. later.MissingWords],
            NotMissingWords = [.. Removed, .. later.NotMissingWords],
        };
}
