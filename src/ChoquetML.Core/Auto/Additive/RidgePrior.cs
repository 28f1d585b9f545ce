namespace ChoquetML.Core.Auto.Additive;

/// <summary>
/// The prior variance of each family of terms, by automatic relevance determination with MacKay's update (1992), so that noise
/// features flatten. Each is drawn a little towards that of its kind.
/// </summary>
internal sealed class RidgePrior
{
    private const double OnConstant = 0.01;
    private const double LeastVariance = 1e-8;
    private const double MostVariance = 2000;
    private const double LeastFreedom = 1e-9;

    // In degrees of freedom.
    private const double PullOfKind = 0.5;

    // In a short table the evidence for one family is too noisy to follow far.
    private const double RowsOfDoublePull = 300;

    private readonly DesignMatrix _design;
    private readonly double[] _variances;

    /// <param name="design">The terms.</param>
    /// <param name="variance">The variance to start from.</param>
    /// <param name="earlier">The ridge of a design that this one extends, whose families keep their variances.</param>
    public RidgePrior(DesignMatrix design, double variance, RidgePrior? earlier = null)
    {
        _design = design;
        _variances = new double[design.Families.Count];
        Array.Fill(_variances, variance);
        earlier?._variances.CopyTo(_variances, 0);
    }

    public double On(int column) => column == 0 ? OnConstant : 1 / _variances[_design.Families.GroupOf[column - 1]];

    /// <summary>Updates the variances, and returns the degrees of freedom that the terms have used.</summary>
    /// <param name="coefficients">The fitted coefficients.</param>
    /// <param name="uncertainties">Their posterior variances.</param>
    public double Adapt(double[] coefficients, double[] uncertainties)
    {
        double[] freedom = new double[_variances.Length];
        double[] squares = new double[_variances.Length];
        for (int column = 1; column < _design.Columns; column++)
        {
            int family = _design.Families.GroupOf[column - 1];
            freedom[family] += Math.Max(LeastFreedom, 1 - (On(column) * uncertainties[column]));
            squares[family] += coefficients[column] * coefficients[column];
        }

        double pull = PullOfKind * (1 + (RowsOfDoublePull / _design.Sample.Count));
        foreach (var kind in Enumerable.Range(0, _variances.Length).GroupBy(_design.KindOf))
        {
            double typical = Math.Exp(kind.Average(family => Math.Log(_variances[family])));
            foreach (int family in kind)
            {
                double variance = (squares[family] + (pull * typical)) / (freedom[family] + pull);
                _variances[family] = Math.Clamp(variance, LeastVariance, MostVariance);
            }
        }

        return freedom.Sum();
    }
}
