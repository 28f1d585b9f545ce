using System.Buffers;

namespace ChoquetML.Core.Common.Primitives;

/// <summary>Pooled scratch space with undefined contents.</summary>
internal readonly ref struct Rented<T>
{
    private readonly T[] _array;

    public Rented(int length)
    {
        _array = ArrayPool<T>.Shared.Rent(length);
        Span = _array.AsSpan(0, length);
    }

    public Span<T> Span { get; }

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}

/// <summary>Scratch space that starts on a cache line, so that no vector straddles two. Alignment changes speed only.</summary>
internal readonly struct AlignedFloats
{
    private const int LineFloats = 16;

    private readonly float[] _array;
    private readonly int _start;

    public AlignedFloats(int length)
    {
        _array = GC.AllocateArray<float>(length + LineFloats, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) / sizeof(float) & (LineFloats - 1));
    }

    public Span<float> Span => _array.AsSpan(_start, _array.Length - LineFloats);
}
