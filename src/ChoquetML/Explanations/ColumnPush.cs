namespace ChoquetML;

/// <summary>How far one column moves one prediction: the sum of its features' pushes, such as a date's season and weekday.</summary>
public sealed class ColumnPush
{
    internal ColumnPush(string columnName, string value, double amount) =>
        (ColumnName, Value, Amount) = (columnName, value, amount);

    /// <summary>The column.</summary>
    public string ColumnName { get; }

    /// <summary>The row's cell if a whole row was explained, and otherwise the value of the column's first feature.</summary>
    public string Value { get; }

    /// <summary>What it adds to the predicted class's score, or to the predicted number. Negative if it takes away.</summary>
    public double Amount { get; }

    /// <summary>The push in words, such as <c>plan is monthly (+0.12)</c>.</summary>
    public override string ToString() =>
        Text.Of($"{ColumnName} is {(Value.Length > 0 ? Value : "missing")} ({(Amount < 0 ? "" : "+")}{Amount:G3})");
}
