namespace ChoquetML.Cli.Models;

/// <summary>Puts the trainer's warnings in the terms of the user's file.</summary>
internal static class FitWarnings
{
    private const int MostRowsShown = 10;

    /// <remarks>The tool itself lists new classes, and it matches classes by name.</remarks>
    /// <param name="warnings">What the trainer said.</param>
    /// <param name="rows">The table's row for each of the rows that the trainer was given; null to name training rows.</param>
    public static string[] Describe(IEnumerable<FitWarning> warnings, int[]? rows = null) =>
        [
            .. warnings
                .Where(warning => !WasToldOnReading(warning.Kind) && warning.Kind != FitWarningKind.NewClasses)
                .Select(warning => WithRows(warning.Message, warning.Rows, rows, warning.Ids)),
        ];

    /// <summary>A message, and the data rows that some places among the training rows stand for.</summary>
    public static string WithRows(string message, IReadOnlyList<int> places, int[]? rows, IReadOnlyList<string?>? ids = null)
    {
        int count = places.Count;
        string shown = string.Join(
            ", ",
            places.Take(MostRowsShown).Select((row, place) => Wording.Row(rows?[row] ?? row, ids?.ElementAtOrDefault(place)))
        );
        string rest = count > MostRowsShown ? $" and {count - MostRowsShown} more" : "";
        return count == 0
            ? message
            : $"{message} See {(rows is null ? "training" : "data")} {(count == 1 ? "row" : "rows")} {shown}{rest}.";
    }

    // Missing values were counted when the file was read, with their columns' names.
    private static bool WasToldOnReading(FitWarningKind kind) =>
        kind is FitWarningKind.MissingLabels or FitWarningKind.IncompleteRows;
}
