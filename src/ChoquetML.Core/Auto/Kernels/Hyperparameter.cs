namespace ChoquetML.Core.Auto.Kernels;

/// <summary>
/// The logarithm of a hyperparameter, with a normal prior. It descends noisy gradients by Adam (Kingma and Ba, 2015), and ends
/// at the mean of its late values.
/// </summary>
internal sealed class Hyperparameter(double expected, double spread)
{
    private const double Lowest = -12;
    private const double Highest = 8;

    // How much the newest slope counts in the running means of the slopes and of their squares.
    private const double ShareInSlope = 0.3;
    private const double ShareInSquare = 0.1;

    private readonly double _expected = expected;
    private readonly double _precision = 1 / (spread * spread);
    private double _slope;
    private double _square;
    private int _steps;
    private double _sum;
    private int _remembered;

    public double Value { get; set; } = expected;

    public void Descend(double slopeOfLikelihood, double rate)
    {
        double slope = slopeOfLikelihood + ((Value - _expected) * _precision);
        _steps++;
        _slope += (slope - _slope) * Math.Max(ShareInSlope, 1.0 / _steps);
        _square += ((slope * slope) - _square) * Math.Max(ShareInSquare, 1.0 / _steps);

        // The added precision keeps a variable that only the prior acts on from overshooting it.
        Value = Math.Clamp(Value - (rate * _slope / (Math.Sqrt(_square) + (rate * _precision))), Lowest, Highest);
    }

    public void Remember()
    {
        _sum += Value;
        _remembered++;
    }

    /// <summary>Takes the mean of the remembered values, in which the noise of the blocks has averaged out.</summary>
    public void Settle() => Value = _sum / _remembered;
}
