namespace ChoquetML.Core.Auto.Blending;

/// <summary>
/// A conditional logit model that blends and calibrates the base learners at once: each class gets a weighted sum of a few
/// signals, and the softmax of those sums is the probability.
/// </summary>
/// <param name="factors">The weight of each signal.</param>
/// <param name="shares">How much each learner moves the sums.</param>
internal sealed class ClassBlend(double[] factors, double[] classShares, double[] shares) : IBlend
{
    public const int Learners = 2;
    public const int Signals = 6;

    /// <summary>The first signals are of the effects, then come those of the Gaussian process, and last the class share.</summary>
    public const int SignalsOfEffects = 3;

    // A posterior mean can be 0 or less, and an offset in the logarithm also limits what one confident learner can do.
    public const double LogOffset = 0.02;
    public const double LeastProbability = 1e-9;

    public double[] Factors => factors;

    public double[] Shares => shares;

    public static ClassBlend Read(ModelReader reader, double[] classShares) =>
        new(
            reader.Array("blend", Signals, -ModelReader.Largest, ModelReader.Largest),
            classShares,
            reader.Array("shares of the opinions", Learners, 0.0, 1.0)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteSignals(double effect, double processMean, double classShare, Span<double> signals)
    {
        signals[0] = Math.Log(effect + LeastProbability);
        signals[1] = Math.Log(effect + LogOffset);
        signals[2] = effect;
        signals[3] = Math.Log(Math.Max(0, processMean) + LogOffset);
        signals[4] = processMean;
        signals[5] = Math.Log(classShare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SoftmaxInplace(Span<double> values)
    {
        double largest = TensorPrimitives.Max<double>(values);
        double sum = 0;
        foreach (ref double value in values)
        {
            value = Math.Exp(value - largest);
            sum += value;
        }

        TensorPrimitives.Divide(values, sum, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> answers, Span<double> blended)
    {
        Span<double> signals = stackalloc double[Signals];
        for (int label = 0; label < blended.Length; label++)
        {
            WriteSignals(answers[label], answers[blended.Length + label], classShares[label], signals);
            blended[label] = Vectors.Dot(factors, signals);
        }

        SoftmaxInplace(blended);
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(factors);
        writer.Array<double>(shares);
    }
}
