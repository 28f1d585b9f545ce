namespace ChoquetML.Core.Paper.Baselines;

/// <summary>How far a feature's sum in each class is from that class's share of the rows.</summary>
internal sealed class ChiSquaredStatistic(Outcomes classes)
{
    private readonly double[] _classWeights = classes.ClassWeights();
    private readonly double _weight = classes.Weights.Sum();

    public double OfAmounts(double[] amounts) => Of(Enumerable.Range(0, amounts.Length), row => amounts[row]);

    /// <summary>The sum over the one-hot columns, which is the statistic of the contingency table.</summary>
    public double OfCategories(double[] codes) =>
        Enumerable.Range(0, codes.Length).GroupBy(row => codes[row]).Sum(rows => Of(rows, _ => 1));

    private double Of(IEnumerable<int> rows, Func<int, double> amountOf)
    {
        double[] observed = new double[classes.ClassCount];
        foreach (int row in rows)
        {
            observed[classes.ClassOf(row)] += classes.Weights[row] * amountOf(row);
        }

        double total = observed.Sum();
        var expected = _classWeights.Select(weight => weight / _weight * total);
        return observed.Zip(expected, (amount, mean) => mean > 0 ? Math.Pow(amount - mean, 2) / mean : 0).Sum();
    }
}
