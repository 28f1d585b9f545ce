namespace ChoquetML.Core.Common.Algebra;

/// <summary>
/// Arithmetic on several doubles at once. Kernels give each lane an output of its own and never add across lanes, and a fused
/// multiply-add rounds the same everywhere, so every width gives the same bits.
/// </summary>
internal interface IWideLanes<T>
    where T : struct
{
    static abstract int Count { get; }

    static abstract T Load(ref double source, int offset);

    static abstract void Store(T value, ref double target, int offset);

    static abstract T All(double value);

    static abstract T Add(T x, T y);

    static abstract T Multiply(T x, T y);

    /// <summary>x·y + z, rounded once.</summary>
    static abstract T MultiplyAdd(T x, T y, T z);

    /// <summary>|x − y|.</summary>
    static abstract T Gap(T x, T y);

    /// <summary>For values that are not NaN.</summary>
    static abstract T Min(T x, T y);

    /// <summary>For values that are not NaN.</summary>
    static abstract T Max(T x, T y);
}
