namespace ChoquetML.Data.Layouts;

/// <summary>Where the table sits among the first rows of a file.</summary>
/// <param name="Header">The column names, if the file has them.</param>
/// <param name="HeaderRow">The header's place in the sample, or -1.</param>
/// <param name="FirstDataRow">The first data row's place in the sample.</param>
/// <param name="Width">The number of columns.</param>
internal sealed record TableLayout(string[]? Header, int HeaderRow, int FirstDataRow, int Width)
{
    /// <summary>The number of rows that were joined to make the names.</summary>
    public int HeaderRows { get; init; } = 1;
}
