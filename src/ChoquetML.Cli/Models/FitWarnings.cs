namespace ChoquetML.Cli.Models;

/// <summary>Puts the trainer's warnings in the terms of the user's file.</summary>
internal static class FitWarnings
{
    private const int MostRowsShown = 10;

    /// <summary><c>rows</c> has the table's row for each that the trainer got. Without it, training rows are named.</summary>
    /// <remarks>The tool itself lists new classes, and it matches classes by name.</remarks>
    public static string[] Describe(IEnumerable<FitWarning> warnings, int[]? rows = null)
    {
        var untold = warnings.Where(warning => !WasToldOnReading(warning.Kind) && warning.Kind != FitWarningKind.NewClasses);
        return [.. untold.Select(warning => WithRows(warning.Message, warning.Rows, rows, warning.Ids))];
    }

    /// <summary>A message, and the data rows that some places among the training rows stand for.</summary>
    public static string WithRows(string message, IReadOnlyList<int> places, int[]? rows, IReadOnlyList<string?>? ids = null)
    {
        var named = places.Select((row, place) => Wording.Row(rows?[row] ?? row, ids?.ElementAtOrDefault(place)));
        string kind = $"{(rows is null ? "training" : "data")} {(places.Count == 1 ? "row" : "rows")}";
        return places.Count == 0 ? message : $"{message} See {kind} {Phrase.List(named, MostRowsShown)}.";
    }

    // Missing values were counted when the file was read, with their columns' names.
    private static bool WasToldOnReading(FitWarningKind kind) =>
        kind is FitWarningKind.MissingLabels or FitWarningKind.IncompleteRows;
}
