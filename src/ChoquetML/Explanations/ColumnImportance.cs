namespace ChoquetML;

/// <summary>How much one column matters to a model's distance.</summary>
public sealed class ColumnImportance
{
    internal ColumnImportance(string columnName, double shapleyValue) => (ColumnName, ShapleyValue) = (columnName, shapleyValue);

    /// <summary>The column.</summary>
    public string ColumnName { get; }

    /// <summary>The sum of its features' Shapley values.</summary>
    public double ShapleyValue { get; }

    /// <summary>The column and its value, such as <c>plan: 0.31</c>.</summary>
    public override string ToString() => Text.Of($"{ColumnName}: {ShapleyValue:G3}");
}
