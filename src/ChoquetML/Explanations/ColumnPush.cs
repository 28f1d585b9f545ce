namespace ChoquetML;

/// <summary>How far one column moves one prediction: the sum of its features' pushes, such as a date's season and weekday.</summary>
/// <param name="ColumnName">The column.</param>
/// <param name="Value">The row's cell if a whole row was explained, and otherwise the value of the column's first feature.</param>
/// <param name="Amount">What it adds to the predicted class's score, or to the predicted number. Negative if it takes away.</param>
public sealed record ColumnPush(string ColumnName, string Value, double Amount)
{
    /// <summary>The push in words, such as <c>plan is monthly (+0.12)</c>.</summary>
    public override string ToString() =>
        Text.Of($"{ColumnName} is {(Value.Length > 0 ? Value : "missing")} ({(Amount < 0 ? "" : "+")}{Amount:G3})");
}
