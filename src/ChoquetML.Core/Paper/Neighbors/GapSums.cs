using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChoquetML.Core.Paper.Neighbors;

/// <summary>Takes in the gaps to eight points or boxes, feature by feature, and gives their distances or lower bounds.</summary>
internal interface IGapSum
{
    void Add(Vector256<float> gap, Vector256<float> weight);

    Vector256<float> Result(BoundWeights weights);
}

internal struct ManhattanSum : IGapSum
{
    private Vector256<float> _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<float> gap, Vector256<float> weight) => _sum += weight * gap;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<float> Result(BoundWeights weights) => _sum;
}

internal struct EuclideanSum : IGapSum
{
    private Vector256<float> _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<float> gap, Vector256<float> weight) => _sum += weight * (gap * gap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<float> Result(BoundWeights weights) => Vector256.Sqrt(_sum);
}

/// <summary>A weighted sum in which the two largest gaps have weights of their own besides; see <see cref="BoundWeights"/>.</summary>
internal struct TrimmedSum : IGapSum
{
    private Vector256<float> _sum,
        _largest,
        _second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<float> gap, Vector256<float> weight)
    {
        _sum += weight * gap;
        _second = Lanes.Max(_second, Lanes.Min(_largest, gap));
        _largest = Lanes.Max(_largest, gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<float> Result(BoundWeights weights) =>
        Lanes.Max(_sum + (weights.OfLargest * _largest) + (weights.OfSecond * _second), Vector256<float>.Zero);
}
