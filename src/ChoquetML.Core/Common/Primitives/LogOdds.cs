namespace ChoquetML.Core.Common.Primitives;

/// <summary>The logarithm of a probability's odds.</summary>
internal static class LogOdds
{
    /// <summary>The logistic function.</summary>
    public static double ToProbability(double logOdds) => 1 / (1 + Math.Exp(-logOdds));
}
