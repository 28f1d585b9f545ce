namespace ChoquetML;

/// <summary>How far a fit has come.</summary>
/// <param name="Stage">What is being done, in a few words for people.</param>
/// <param name="Fraction">How much of that stage is done, from 0 to 1.</param>
public readonly record struct FitProgress(string Stage, double Fraction)
{
    internal const string Measure = "Weighing feature sets";
    internal const string Learning = "Learning the measure";
    internal const string Tuning = "Tuning the votes";
    internal const string Effects = "Fitting the effects";
    internal const string Solving = "Solving the votes";
    internal const string Comparing = "Comparing the rows";
    internal const string Indexing = "Indexing the rows";
}
