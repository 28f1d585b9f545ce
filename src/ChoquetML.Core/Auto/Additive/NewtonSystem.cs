using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>The Hessian of a penalised regression in its coefficients, with its Cholesky factor.</summary>
internal sealed class NewtonSystem(DesignMatrix design, Execution execution)
{
    private const int RowsAtOnce = 144;

    private readonly Cholesky _hessian = new(execution);
    private readonly StripMatrix _gram = new();
    private readonly StripMatrix _columns = new();

    private int Width => design.Rows.Columns;

    /// <summary>Sums the rows' outer products with these weights. Rows of weight 0 cost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumRows(double[] weights)
    {
        _gram.Reset(Width, Width);
        int row = 0;
        while (row < weights.Length)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            _columns.Reset(RowsAtOnce, Width);
            int filled = 0;
            for (; row < weights.Length && filled < RowsAtOnce; row++)
            {
                if (weights[row] > 0)
                {
                    CopyRow(row, filled, Math.Sqrt(weights[row]));
                    filled++;
                }
            }

            _gram.AddUpperProduct(_columns, _columns, filled);
        }
    }

    /// <summary>Factors a multiple of the last sum, plus the ridge.</summary>
    public void Factor(double factor, RidgePrior ridge)
    {
        _hessian.Reset(design.Columns);
        _hessian.Matrix.Values.Clear();
        Best.AddScaled(_hessian.Matrix.Values, factor, _gram.Values);
        for (int column = 0; column < design.Columns; column++)
        {
            _hessian.Matrix[column, column] += ridge.On(column);
        }

        _hessian.Factor();
    }

    public void SolveInplace(double[] vector)
    {
        _columns.Reset(Width, 1);
        _columns.SetColumn(0, vector);
        _hessian.SolveInplace(_columns);
        _columns.CopyColumn(0, vector);
    }

    /// <summary>The posterior variance of each coefficient.</summary>
    public double[] PosteriorVariances()
    {
        _hessian.InvertFactor();
        return _hessian.InverseDiagonal();
    }

    /// <summary>The posterior variance of the fit at each of some rows.</summary>
    public double[] Leverages(int[] rows)
    {
        double[] leverages = new double[Padded(rows.Length)];
        for (int start = 0; start < rows.Length; start += Strip)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            _columns.Reset(Width, Strip);
            for (int place = start; place < Math.Min(start + Strip, rows.Length); place++)
            {
                _columns.SetColumn(place - start, design.Rows[rows[place]]);
            }

            _hessian.WhitenInplace(_columns);
            Best.SumSquares(_columns.Values, leverages.AsSpan(start, Strip));
        }

        return leverages;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyRow(int row, int place, double factor)
    {
        var values = design.Rows[row];
        for (int strip = 0; strip < _columns.Strips; strip++)
        {
            Best.AddScaled(_columns.Slice(strip, place, 1), factor, values.Slice(strip * Strip, Strip));
        }
    }
}

/// <summary>
/// The prior variance of each family of terms, by automatic relevance determination with MacKay's update (1992), so that noise
/// features flatten. Each is drawn a little towards that of its kind.
/// </summary>
/// <param name="earlier">The ridge of a design that this one extends, whose families keep their variances.</param>
internal sealed class RidgePrior(DesignMatrix design, double firstVariance, RidgePrior? earlier = null)
{
    private const double OnConstant = 0.01;
    private const double LeastVariance = 1e-8;
    private const double MostVariance = 2000;
    private const double LeastFreedom = 1e-9;

    // In degrees of freedom.
    private const double HyperpriorWeight = 0.3;

    // A degree of freedom counts this many times, since the evidence alone smooths too little.
    private const double CostOfFreedom = 1.4;
    private const double CostOfBend = 1.8;

    // In a short table the evidence for one family is too noisy to follow far.
    private const double RowsOfDoubleWeight = 300;

    private readonly double[] _variances =
    [
        .. earlier?._variances ?? [],
        .. Enumerable.Repeat(firstVariance, design.Families.Count - (earlier?._variances.Length ?? 0)),
    ];

    public double On(int column) => column == 0 ? OnConstant : 1 / _variances[design.Families.GroupOf[column - 1]];

    /// <summary>Updates the variances, and returns the degrees of freedom that the terms have used.</summary>
    public double Adapt(double[] coefficients, double[] posteriorVariances)
    {
        double[] freedom = new double[_variances.Length];
        double[] squares = new double[_variances.Length];
        for (int column = 1; column < design.Columns; column++)
        {
            int family = design.Families.GroupOf[column - 1];
            freedom[family] += Math.Max(LeastFreedom, 1 - (On(column) * posteriorVariances[column]));
            squares[family] += coefficients[column] * coefficients[column];
        }

        double priorWeight = HyperpriorWeight * (1 + (RowsOfDoubleWeight / design.Sample.Count));
        foreach (var kind in Enumerable.Range(0, _variances.Length).GroupBy(design.KindOf))
        {
            double typical = Math.Exp(kind.Average(family => Math.Log(_variances[family])));
            double cost = kind.Key == TermKind.Bend ? CostOfBend : CostOfFreedom;
            foreach (int family in kind)
            {
                double variance = (squares[family] + (priorWeight * typical)) / ((cost * freedom[family]) + priorWeight);
                _variances[family] = Math.Clamp(variance, LeastVariance, MostVariance);
            }
        }

        return freedom.Sum();
    }
}
