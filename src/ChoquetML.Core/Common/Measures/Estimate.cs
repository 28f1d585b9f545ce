namespace ChoquetML;

/// <summary>A value that is exact or was estimated by sampling.</summary>
/// <param name="Value">The value.</param>
/// <param name="StandardError">The standard error of the sampling; 0 for an exact value.</param>
public readonly record struct Estimate(double Value, double StandardError);
