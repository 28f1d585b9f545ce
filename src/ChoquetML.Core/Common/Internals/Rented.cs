using System.Buffers;

namespace ChoquetML.Core.Common.Internals;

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
