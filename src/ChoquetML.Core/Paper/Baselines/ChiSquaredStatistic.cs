namespace ChoquetML.Core.Paper.Baselines;

/// <summary>How far a feature's sum in each class is from that class's share of the rows.</summary>
internal static class ChiSquaredStatistic
{
    public static double OfAmounts(double[] amounts, Outcomes classes) =>
        Of(Enumerable.Range(0, amounts.Length), row => amounts[row], classes, Shares(classes));

    /// <summary>The sum over the one-hot columns, which is the statistic of the contingency table.</summary>
    public static double OfCategories(double[] codes, Outcomes classes)
    {
        double[] shares = Shares(classes);
        return Enumerable.Range(0, codes.Length).GroupBy(row => codes[row]).Sum(rows => Of(rows, _ => 1, classes, shares));
    }

    private static double[] Shares(Outcomes classes)
    {
        double total = classes.Weights.Sum();
        return [.. classes.ClassWeights().Select(weight => weight / total)];
    }

    private static double Of(IEnumerable<int> rows, Func<int, double> amountOf, Outcomes classes, double[] shares)
    {
        double[] observed = new double[shares.Length];
        foreach (int row in rows)
        {
            observed[classes.ClassOf(row)] += classes.Weights[row] * amountOf(row);
        }

        double total = observed.Sum();
        return observed
            .Zip(shares, (amount, share) => share * total > 0 ? Math.Pow(amount - (share * total), 2) / (share * total) : 0)
            .Sum();
    }
}
