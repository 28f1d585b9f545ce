namespace ChoquetML.Cli.Input.Tables;

/// <summary>The column that puts a table's rows in order of time.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">For each row a number that grows with time, or NaN.</param>
/// <param name="AreDates">Whether those numbers are the seconds of dates.</param>
internal sealed record RowTimes(string Name, double[] Values, bool AreDates);
