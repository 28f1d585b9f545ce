using System.Runtime.Intrinsics;

namespace ChoquetML.Core.Auto.Sparse;

/// <summary>Columns whose coefficients share one normal prior: the cells of a subset, or the words of a text.</summary>
internal sealed class Block(SparseColumns columns, double variance)
{
    public const double LeastVariance = 1e-8;
    public const double MostVariance = 1e4;

    public SparseColumns Columns => columns;

    /// <summary>The prior variance, relative to the noise's for a number.</summary>
    public double Variance { get; set; } = variance;

    /// <summary>Each column's coefficient in every lane of a <see cref="CrossFittedRegression"/>.</summary>
    public Vector256<float>[] Coefficients { get; } = new Vector256<float>[columns.Count];

    /// <summary>The coefficients that are fitted to all rows.</summary>
    public float[] Final() => Array.ConvertAll(Coefficients, lanes => lanes[CrossFittedRegression.Folds]);
}
