namespace ChoquetML;

/// <summary>How much one column matters to a model's distance.</summary>
/// <param name="ColumnName">The column.</param>
/// <param name="ShapleyValue">The sum of its features' Shapley values.</param>
public sealed record ColumnImportance(string ColumnName, double ShapleyValue);
