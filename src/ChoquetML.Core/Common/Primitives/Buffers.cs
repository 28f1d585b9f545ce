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
internal readonly struct Aligned<T>
    where T : unmanaged
{
    private const int LineLongs = 8;

    private readonly long[] _array;
    private readonly int _start;
    private readonly int _length;

    public Aligned(int length)
    {
        _array = GC.AllocateArray<long>(
            checked((int)((long)length * Unsafe.SizeOf<T>() / sizeof(long)) + LineLongs),
            pinned: true
        );
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) / sizeof(long) & (LineLongs - 1));
        _length = length;
    }

    public Span<T> Span => MemoryMarshal.Cast<long, T>(_array.AsSpan(_start))[.._length];
}
