namespace ChoquetML;

/// <summary>The discrete Choquet integral (the paper's Definition 2.2).</summary>
public static class ChoquetIntegral
{
    /// <summary>The integral of one value for each feature. It looks at only m subsets.</summary>
    /// <param name="values">Finite values, which may be negative.</param>
    /// <param name="measure">The weights of the sets of features.</param>
    public static double Of(ReadOnlySpan<double> values, MonotoneMeasure measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        Check.Length(values.Length, measure.FeatureCount, nameof(values));
        Check.Finite(values);
        return measure.Integrate(values);
    }
}
