namespace ChoquetML.Core.Common.Primitives;

/// <summary>Sums in index order. A library's vector sums would round differently from one processor to the next.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Each cell is one product and one sum, never fused, so vectors round as a loop does.</summary>
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> values) =>
        TensorPrimitives.MultiplyAdd(values[..sum.Length], factor, sum, sum);
}

/// <summary>The logarithm of a probability's odds.</summary>
internal static class LogOdds
{
    /// <summary>The logistic function.</summary>
    public static double ToProbability(double logOdds) => 1 / (1 + Math.Exp(-logOdds));
}
