using MathNet.Numerics.Distributions;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace ChoquetML.Core.Paper.Baselines;

/// <summary>
/// The mutual information of one feature and the class, in nats. It counts rows, so example weights play no part.
/// </summary>
internal static class MutualInformationEstimate
{
    private const int Neighbors = 3;
    private const double Jitter = 1e-10;

    /// <summary>
    /// Ross's nearest-neighbour estimator (PLoS ONE, 2014): it compares how many rows of any class lie within the distance
    /// to a row's third neighbour of its own class. Classes of one row are left out.
    /// </summary>
    public static double OfNumbers(double[] column, Outcomes classes, Random random)
    {
        double spread = column.PopulationStandardDeviation();
        if (!(spread > 0))
        {
            return 0;
        }

        double noise = Jitter * Math.Max(1, column.Average(Math.Abs) / spread);
        double[] values = [.. column.Select(value => (value / spread) + Normal.Sample(random, 0, noise))];
        var groups = Enumerable.Range(0, values.Length).GroupBy(classes.ClassOf, row => values[row]);
        double[][] byClass = [.. groups.Select(group => group.Order().ToArray()).Where(members => members.Length > 1)];
        double[] all = [.. byClass.SelectMany(members => members).Order()];
        double sum = 0;
        foreach (double[] members in byClass)
        {
            int neighbors = Math.Min(Neighbors, members.Length - 1);
            sum += members.Length * (SpecialFunctions.DiGamma(neighbors) - SpecialFunctions.DiGamma(members.Length));
            for (int i = 0; i < members.Length; i++)
            {
                double radius = SortedNeighborDistance(members, i, neighbors);
                sum -= SpecialFunctions.DiGamma(SortedCountWithin(all, members[i], radius));
            }
        }

        return all.Length == 0 ? 0 : Math.Max(0, SpecialFunctions.DiGamma(all.Length) + (sum / all.Length));
    }

    public static double OfCategories(double[] codes, Outcomes classes) =>
        Math.Max(0, Entropy(codes) + Entropy(classes.Values) - Entropy(codes.Zip(classes.Values).ToArray()));

    private static double Entropy<T>(T[] values) =>
        values
            .GroupBy(value => value)
            .Select(group => (double)group.Count() / values.Length)
            .Sum(share => -share * Math.Log(share));

    /// <summary>The least radius around the centre that holds a run of so many other values.</summary>
    private static double SortedNeighborDistance(double[] sorted, int centre, int rank)
    {
        double distance = double.PositiveInfinity;
        for (int first = Math.Max(0, centre - rank); first <= centre && first + rank < sorted.Length; first++)
        {
            distance = Math.Min(distance, Math.Max(sorted[centre] - sorted[first], sorted[first + rank] - sorted[centre]));
        }

        return distance;
    }

    /// <summary>The values strictly inside the radius, and always those at the centre itself.</summary>
    private static int SortedCountWithin(double[] sorted, double centre, double radius)
    {
        double inside = Math.Max(0, Math.BitDecrement(radius));
        return Sorting.FirstWhere(sorted.Length, i => sorted[i] - centre > inside)
            - Sorting.FirstWhere(sorted.Length, i => centre - sorted[i] <= inside);
    }
}
