using MathNet.Numerics.LinearAlgebra;

namespace ChoquetML;

/// <summary>
/// The map Σ^(−1/2) behind the paper's Mahalanobis baselines. MAH is the Euclidean distance of whitened rows, MAH1 their
/// Manhattan distance, and MAMI weighs them by mutual information.
/// </summary>
/// <remarks>
/// Σ is the covariance shrunk towards a multiple of the identity, as in scikit-learn's <c>ShrunkCovariance</c>, which also makes
/// it invertible for duplicated features. A direction that still has no variance is mapped to 0. The root is the symmetric one,
/// so each whitened axis stays as close as possible to its feature.
/// </remarks>
public sealed class Whitening
{
    internal const double DefaultShrinkage = 0.1;

    private Whitening(double[] means, RowMatrix<double> root)
    {
        Means = means;
        Root = root;
    }

    internal double[] Means { get; }

    internal RowMatrix<double> Root { get; }

    /// <summary>Fits the map to rows of at most 2,000 features.</summary>
    /// <param name="rows">The training rows.</param>
    /// <param name="shrinkage">From 0, the plain covariance, to 1.</param>
    public static Whitening Fit(IReadOnlyList<double[]> rows, double shrinkage = DefaultShrinkage)
    {
        var points = RowMatrix.FromRows(rows);
        return Fit(points, [.. Enumerable.Repeat(1.0, points.Columns)], Check.Within(shrinkage, 0, 1), default);
    }

    /// <summary>The whitened row, centred on the training mean.</summary>
    public double[] Apply(ReadOnlySpan<double> row)
    {
        Check.Length(row.Length, Means.Length, nameof(row));
        double[] result = row.ToArray();
        ApplyInplace(result);
        return result;
    }

    /// <summary>Whitens the scaled columns. A column whose scale is 0 passes through unchanged.</summary>
    internal static Whitening Fit(RowMatrix<double> points, double[] scales, double shrinkage, CancellationToken cancellation)
    {
        if (points.Columns > Limits.WhitenedFeatures)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"The Mahalanobis distances take at most {Limits.WhitenedFeatures:N0} features, but there are {points.Columns:N0}. Use another distance or fewer features."
                )
            );
        }

        int[] used = [.. Enumerable.Range(0, points.Columns).Where(column => scales[column] > 0)];
        double[] means = [.. scales.Select((scale, column) => scale > 0 ? points.Column(column).Average() : 0)];
        var root = Matrix<double>.Build.DenseIdentity(points.Columns);
        if (used.Length > 0)
        {
            var covariance = Matrix<double>.Build.Dense(used.Length, used.Length);
            foreach (int[] rows in Enumerable.Range(0, points.Rows).Chunk(256))
            {
                cancellation.ThrowIfCancellationRequested();
                var centred = Matrix<double>.Build.Dense(rows.Length, used.Length, (i, j) =>
                    (points[rows[i], used[j]] - means[used[j]]) * scales[used[j]]
                );
                covariance += centred.TransposeThisAndMultiply(centred) / points.Rows;
            }

            var inverseRoot = InverseRoot(covariance, shrinkage);
            foreach (var (i, j, value) in inverseRoot.EnumerateIndexed())
            {
                root[used[i], used[j]] = value * scales[used[j]];
            }
        }

        return new Whitening(means, new RowMatrix<double>(points.Columns, points.Columns, root.ToRowMajorArray()));
    }

    internal static Whitening Read(ModelReader reader, int features)
    {
        double[] means = reader.Array("whitening means", features, -ModelReader.Largest, ModelReader.Largest);
        double[] root = reader.Array("whitening matrix", (long)features * features, -ModelReader.Largest, ModelReader.Largest);
        return new Whitening(means, new RowMatrix<double>(features, features, root));
    }

    internal void Write(ModelWriter writer)
    {
        writer.Array<double>(Means);
        writer.Array<double>(Root.Values);
    }

    internal void ApplyInplace(Span<double> row)
    {
        using var centred = new Rented<double>(row.Length);
        TensorPrimitives.Subtract(row, Means, centred.Span);

        for (int i = 0; i < row.Length; i++)
        {
            row[i] = Vectors.Dot(Root[i], centred.Span);
        }
    }

    /// <summary>Shrinking keeps the eigenvectors and moves each eigenvalue towards their mean.</summary>
    private static Matrix<double> InverseRoot(Matrix<double> covariance, double shrinkage)
    {
        double mean = covariance.Trace() / covariance.RowCount;
        var eigen = (mean > 0 ? covariance / mean : covariance).Evd(Symmetricity.Symmetric);
        var variances = eigen.EigenValues.Select(value => ((1 - shrinkage) * value.Real) + shrinkage);
        double[] factors = [.. variances.Select(variance => variance > 1e-12 && mean > 0 ? 1 / Math.Sqrt(variance * mean) : 0)];
        var scaled = eigen.EigenVectors * Matrix<double>.Build.DiagonalOfDiagonalArray(factors);
        return scaled.TransposeAndMultiply(eigen.EigenVectors);
    }
}
