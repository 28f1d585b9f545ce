namespace ChoquetML.Views;

/// <summary>Opens cursors on a user's data, also where there is only one thread.</summary>
internal static class Cursors
{
    /// <summary>False in WebAssembly.</summary>
    public static bool CanStartThreads => !OperatingSystem.IsBrowser() && !OperatingSystem.IsWasi();

    /// <summary>Use this for <c>GetRowCursor</c>, for which ML.NET's transforms start threads. For a set of one cursor they do not.</summary>
    public static DataViewRowCursor OpenCursor(
        this IDataView data,
        IEnumerable<DataViewSchema.Column> columns,
        Random? rand = null
    ) => CanStartThreads ? data.GetRowCursor(columns, rand) : data.GetRowCursorSet(columns, 1, rand).Single();
}
