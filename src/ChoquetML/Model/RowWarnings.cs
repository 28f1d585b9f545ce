namespace ChoquetML.Model;

/// <summary>Puts the rows of a warning in the user's terms: by their numbers in the data, and by their ids.</summary>
internal static class RowWarnings
{
    /// <summary>For a warning that points at places among a model's rows.</summary>
    public static FitWarning Located(this FitWarning warning, int[] rowNumbers, RowIds? ids) =>
        warning.Renumbered(rowNumbers).Named(rowNumbers, ids);

    /// <summary>For a warning that has the rows' numbers already.</summary>
    public static FitWarning Named(this FitWarning warning, int[] rowNumbers, RowIds? ids) =>
        ids is null
            ? warning
            : warning.Named(row => Array.BinarySearch(rowNumbers, row) is >= 0 and var place ? ids[place] : null);
}
