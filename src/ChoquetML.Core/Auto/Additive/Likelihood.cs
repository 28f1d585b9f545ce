namespace ChoquetML.Core.Auto.Additive;

/// <summary>How targets scatter around a fit.</summary>
internal abstract class Likelihood
{
    /// <summary>Whether the loss is a parabola, so that one Newton step reaches its minimum.</summary>
    public abstract bool IsQuadratic { get; }

    /// <summary>The prior variance of all features' effects together.</summary>
    public abstract double PriorVariance { get; }

    /// <summary>The prior variance of a term that is added to explain the residuals.</summary>
    public abstract double AddedVariance { get; }

    public abstract double Constant(double sum, double weight);

    public abstract double Loss(double target, double fit);

    /// <summary>Minus the loss's first derivative in the fit, and its second derivative.</summary>
    public abstract (double Score, double Curvature) Derivatives(double target, double fit);

    public virtual void Adapt(double[] targets, double[] fits, double[] weights, double freedom) { }
}

/// <summary>Targets from 0 to 1, and fits that are log-odds.</summary>
internal sealed class Logistic : Likelihood
{
    // Beyond this the loss is a straight line, to six places.
    private const double SaturatedLogOdds = 15;

    public override bool IsQuadratic => false;

    public override double PriorVariance => 4;

    public override double AddedVariance => 1;

    public override double Constant(double sum, double weight) => Math.Log((sum + 0.5) / (weight - sum + 0.5));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Loss(double target, double fit) =>
        Math.Max(fit, 0) - (target * fit) + (Math.Abs(fit) > SaturatedLogOdds ? 0 : Math.Log(1 + Math.Exp(-Math.Abs(fit))));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Score, double Curvature) Derivatives(double target, double fit)
    {
        double probability = LogOdds.ToProbability(fit);
        return (target - probability, probability * (1 - probability));
    }
}

/// <summary>Targets with a variance of 1, and noise whose variance is fitted too.</summary>
internal sealed class Gaussian : Likelihood
{
    private const double LeastNoise = 1e-6;
    private const double AddedShareOfNoise = 0.3;

    private double _noise = 0.5;

    public override bool IsQuadratic => true;

    public override double PriorVariance => 1;

    public override double AddedVariance => AddedShareOfNoise * _noise;

    public override double Constant(double sum, double weight) => sum / weight;

    public override double Loss(double target, double fit) => (target - fit) * (target - fit) / _noise / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Score, double Curvature) Derivatives(double target, double fit) =>
        ((target - fit) / _noise, 1 / _noise);

    public override void Adapt(double[] targets, double[] fits, double[] weights, double freedom)
    {
        double squares = 0;
        for (int row = 0; row < fits.Length; row++)
        {
            squares += weights[row] * (targets[row] - fits[row]) * (targets[row] - fits[row]);
        }

        _noise = LeastNoise + (squares / Math.Max(1, weights.Sum() - freedom - 1));
    }
}
