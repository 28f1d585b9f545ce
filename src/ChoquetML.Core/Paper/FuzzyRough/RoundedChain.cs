using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>For each prefix of some features, the distances to the nearest rivals, summed block by block.</summary>
internal readonly ref struct RoundedChain
{
    private readonly Rented<Vector256<byte>> _nearest;
    private readonly Rented<Vector256<float>> _sums;

    public RoundedChain(int features)
    {
        _nearest = new(features);
        _sums = new(features);
        _nearest.Span.Fill(Vector256<byte>.AllBitsSet);
        _sums.Span.Clear();
    }

    /// <summary>The distances of one block's anchors, for its scans to lower.</summary>
    public Span<Vector256<byte>> Nearest => _nearest.Span;

    /// <summary>Adds the block's weighted distances to the sums, and makes room for the next block's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(RoundedBlock block)
    {
        var nearest = _nearest.Span;
        var sums = _sums.Span[..nearest.Length];
        var (first, second, third, fourth) = (block.Weights[0], block.Weights[1], block.Weights[2], block.Weights[3]);
        for (int i = 0; i < nearest.Length; i++)
        {
            sums[i] +=
                Weighted(Vector256.WidenLower(nearest[i]), first, second)
                + Weighted(Vector256.WidenUpper(nearest[i]), third, fourth);
            nearest[i] = Vector256<byte>.AllBitsSet;
        }
    }

    /// <summary>The sum on the prefix that ends at some place. The order of its terms is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SumAt(int place)
    {
        var fours = _sums.Span[place].GetLower() + _sums.Span[place].GetUpper();
        return (fours[0] + fours[1]) + (fours[2] + fours[3]);
    }

    public void Dispose()
    {
        _nearest.Dispose();
        _sums.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Weighted(
        Vector256<ushort> values,
        Vector256<float> lowerWeights,
        Vector256<float> upperWeights
    ) =>
        (Vector256.ConvertToSingle(Vector256.WidenLower(values).AsInt32()) * lowerWeights)
        + (Vector256.ConvertToSingle(Vector256.WidenUpper(values).AsInt32()) * upperWeights);
}
