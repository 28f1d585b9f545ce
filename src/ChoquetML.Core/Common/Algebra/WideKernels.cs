using System.Runtime.Intrinsics.X86;

namespace ChoquetML.Core.Common.Algebra;

/// <summary>
/// The inner loops of the dense solves. They work on strips: rows of <see cref="Strip"/> doubles, one after another.
/// </summary>
internal abstract class WideKernels
{
    /// <summary>Three vectors of the widest kind, which with four rows fills the registers of the narrowest.</summary>
    public const int Strip = 24;

    public const int Tile = Strip * Strip;

    /// <summary>The widest kernels that this processor runs.</summary>
    public static WideKernels Best { get; } = Supported().First();

    public static IEnumerable<WideKernels> Supported()
    {
        if (Avx512F.IsSupported)
        {
            yield return new WideKernels<Vector512<double>, EightLanes>();
        }

        if (Fma.IsSupported)
        {
            yield return new WideKernels<Vector256<double>, FourLanes>();
        }

        yield return new WideKernels<Vector128<double>, TwoLanes>();
    }

    /// <summary>tile[i, j] += the sum over k of left[k, i]·right[k, j], in the order of k.</summary>
    public abstract void AddProduct(Span<double> tile, ReadOnlySpan<double> left, ReadOnlySpan<double> right);

    /// <summary>The distances from one point to a strip of points, which has one row for each axis.</summary>
    public abstract void Distances(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> strip,
        AxisWeights weights,
        Span<double> distances
    );

    /// <summary>Turns each distance d into exp(−d), to about 13 digits.</summary>
    public abstract void NegativeExpInplace(Span<double> values);

    /// <summary>sums[j] = the sum over i of weights[i, j]·min(|own[j] − others[i]|, cap), for one strip.</summary>
    public abstract void SumGaps(
        ReadOnlySpan<double> own,
        ReadOnlySpan<double> others,
        ReadOnlySpan<double> weights,
        double cap,
        Span<double> sums
    );

    /// <summary>The same for squared gaps, without a cap.</summary>
    public abstract void SumSquaredGaps(
        ReadOnlySpan<double> own,
        ReadOnlySpan<double> others,
        ReadOnlySpan<double> weights,
        Span<double> sums
    );

    /// <summary>The same for the larger of the gaps on two axes, without a cap.</summary>
    public abstract void SumLargerGaps(TwoAxes own, TwoAxes others, ReadOnlySpan<double> weights, Span<double> sums);

    /// <summary>sum += factor·values.</summary>
    public abstract void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> values);

    /// <summary>sums[j] = the sum over i of x[i, j]·y[i, j].</summary>
    public abstract void SumProducts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> sums);

    public void SumSquares(ReadOnlySpan<double> values, Span<double> sums) => SumProducts(values, values, sums);

    /// <summary>The dot product of two spans whose length is a multiple of <see cref="Strip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Span<double> places = stackalloc double[Strip];
        SumProducts(x, y, places);
        return Total(places);
    }

    /// <summary>The sum of one row of a strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(ReadOnlySpan<double> row)
    {
        double sum = 0;
        for (int place = 0; place < Strip; place += 4)
        {
            sum += row[place] + row[place + 1] + (row[place + 2] + row[place + 3]);
        }

        return sum;
    }

    public static int StripsFor(int count) => (count + Strip - 1) / Strip;

    public static int Padded(int count) => StripsFor(count) * Strip;
}
