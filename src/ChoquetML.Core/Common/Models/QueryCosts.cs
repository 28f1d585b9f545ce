namespace ChoquetML.Core.Common.Models;

/// <summary>Rough nanoseconds on one core. They follow from the model's sizes alone, so samples are the same on every machine.</summary>
/// <param name="Prediction">For one prediction.</param>
/// <param name="Search">For one search of the training rows.</param>
internal readonly record struct QueryCosts(double Prediction, double Search)
{
    /// <summary>How many items of some cost a budget allows, within limits.</summary>
    public static int Afford(double budget, double cost, int fewest, int most) => (int)Math.Clamp(budget / cost, fewest, most);
}
