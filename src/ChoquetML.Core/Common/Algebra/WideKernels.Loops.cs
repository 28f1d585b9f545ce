namespace ChoquetML.Core.Common.Algebra;

/// <summary>The loops, written once for every width. Each checks its sizes, and then reads memory unchecked.</summary>
internal sealed class WideKernels<T, TLanes> : WideKernels
    where T : struct
    where TLanes : IWideLanes<T>
{
    private const int RowsAtOnce = 4;
    private const int VectorsAtOnce = 3;

    // Both factors of a product then stay in the first-level cache.
    private const int DepthAtOnce = 72;

    // exp(−d) is a short series at d / 1024, squared ten times. Past the farthest distance it stays at about 1e-28, clear of
    // the subnormal numbers that processors are slow at.
    private const int Squarings = 10;
    private const double SeriesScale = -1.0 / (1 << Squarings);
    private const double FarthestDistance = 64;

    private static int Step => VectorsAtOnce * Unsafe.SizeOf<T>() / sizeof(double);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddProduct(Span<double> tile, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Require(tile.Length == Tile && left.Length == right.Length && left.Length % Strip == 0);
        for (int start = 0; start < left.Length; start += DepthAtOnce * Strip)
        {
            int length = Math.Min(DepthAtOnce * Strip, left.Length - start);
            for (int column = 0; column < Strip; column += Step)
            {
                for (int row = 0; row < Strip; row += RowsAtOnce)
                {
                    AddPatch(ref tile[(row * Strip) + column], ref At(left, start + row), ref At(right, start + column), length);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Distances(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> strip,
        AxisWeights weights,
        Span<double> distances
    )
    {
        double[] singles = weights.Singles;
        var runs = weights.Runs;
        Require(point.Length == singles.Length && strip.Length == point.Length * Strip && distances.Length == Strip);
        Require(runs.FirstLine >= 0 && runs.FirstLine <= runs.FirstCapped && runs.FirstCapped <= singles.Length);
        T one = TLanes.All(1);
        for (int column = 0; column < Strip; column += Step)
        {
            T first = default,
                second = default,
                third = default;
            for (int axis = 0; axis < runs.FirstLine; axis++)
            {
                ref double others = ref At(strip, (axis * Strip) + column);
                T own = TLanes.All(At(point, axis));
                T weight = TLanes.All(At(singles, axis));
                first = TLanes.MultiplyAdd(weight, SquaredGap(own, Vector(ref others, 0)), first);
                second = TLanes.MultiplyAdd(weight, SquaredGap(own, Vector(ref others, 1)), second);
                third = TLanes.MultiplyAdd(weight, SquaredGap(own, Vector(ref others, 2)), third);
            }

            for (int axis = runs.FirstLine; axis < runs.FirstCapped; axis++)
            {
                ref double others = ref At(strip, (axis * Strip) + column);
                T own = TLanes.All(At(point, axis));
                T weight = TLanes.All(At(singles, axis));
                first = TLanes.MultiplyAdd(weight, TLanes.Gap(own, Vector(ref others, 0)), first);
                second = TLanes.MultiplyAdd(weight, TLanes.Gap(own, Vector(ref others, 1)), second);
                third = TLanes.MultiplyAdd(weight, TLanes.Gap(own, Vector(ref others, 2)), third);
            }

            for (int axis = runs.FirstCapped; axis < point.Length; axis++)
            {
                ref double others = ref At(strip, (axis * Strip) + column);
                T own = TLanes.All(At(point, axis));
                T weight = TLanes.All(At(singles, axis));
                first = TLanes.MultiplyAdd(weight, Capped(own, ref others, 0, one), first);
                second = TLanes.MultiplyAdd(weight, Capped(own, ref others, 1, one), second);
                third = TLanes.MultiplyAdd(weight, Capped(own, ref others, 2, one), third);
            }

            foreach (var pair in weights.Pairs)
            {
                // Indexing the point checks both axes.
                T x = TLanes.All(point[pair.First]),
                    y = TLanes.All(point[pair.Second]),
                    weight = TLanes.All(pair.Weight);
                ref double xs = ref At(strip, (pair.First * Strip) + column);
                ref double ys = ref At(strip, (pair.Second * Strip) + column);
                first = TLanes.MultiplyAdd(weight, LargerGap(x, Vector(ref xs, 0), y, Vector(ref ys, 0)), first);
                second = TLanes.MultiplyAdd(weight, LargerGap(x, Vector(ref xs, 1), y, Vector(ref ys, 1)), second);
                third = TLanes.MultiplyAdd(weight, LargerGap(x, Vector(ref xs, 2), y, Vector(ref ys, 2)), third);
            }

            Store(first, second, third, ref distances[column]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void NegativeExpInplace(Span<double> values)
    {
        Require(values.Length % Strip == 0);
        for (int i = 0; i < values.Length; i += Step)
        {
            ref double start = ref At(values, i);
            T first = Series(Vector(ref start, 0)),
                second = Series(Vector(ref start, 1)),
                third = Series(Vector(ref start, 2));
            for (int squaring = 0; squaring < Squarings; squaring++)
            {
                first = TLanes.Multiply(first, first);
                second = TLanes.Multiply(second, second);
                third = TLanes.Multiply(third, third);
            }

            Store(first, second, third, ref start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SumGaps(
        ReadOnlySpan<double> own,
        ReadOnlySpan<double> others,
        ReadOnlySpan<double> weights,
        double cap,
        Span<double> sums
    )
    {
        Require(own.Length == Strip && sums.Length == Strip && weights.Length == others.Length * Strip);
        T caps = TLanes.All(cap);
        for (int column = 0; column < Strip; column += Step)
        {
            ref double start = ref At(own, column);
            T own0 = Vector(ref start, 0),
                own1 = Vector(ref start, 1),
                own2 = Vector(ref start, 2);
            T first = default,
                second = default,
                third = default;
            for (int i = 0; i < others.Length; i++)
            {
                ref double row = ref At(weights, (i * Strip) + column);
                T other = TLanes.All(At(others, i));
                first = TLanes.MultiplyAdd(Vector(ref row, 0), TLanes.Min(caps, TLanes.Gap(own0, other)), first);
                second = TLanes.MultiplyAdd(Vector(ref row, 1), TLanes.Min(caps, TLanes.Gap(own1, other)), second);
                third = TLanes.MultiplyAdd(Vector(ref row, 2), TLanes.Min(caps, TLanes.Gap(own2, other)), third);
            }

            Store(first, second, third, ref sums[column]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SumSquaredGaps(
        ReadOnlySpan<double> own,
        ReadOnlySpan<double> others,
        ReadOnlySpan<double> weights,
        Span<double> sums
    )
    {
        Require(own.Length == Strip && sums.Length == Strip && weights.Length == others.Length * Strip);
        for (int column = 0; column < Strip; column += Step)
        {
            ref double start = ref At(own, column);
            T own0 = Vector(ref start, 0),
                own1 = Vector(ref start, 1),
                own2 = Vector(ref start, 2);
            T first = default,
                second = default,
                third = default;
            for (int i = 0; i < others.Length; i++)
            {
                ref double row = ref At(weights, (i * Strip) + column);
                T other = TLanes.All(At(others, i));
                first = TLanes.MultiplyAdd(Vector(ref row, 0), SquaredGap(own0, other), first);
                second = TLanes.MultiplyAdd(Vector(ref row, 1), SquaredGap(own1, other), second);
                third = TLanes.MultiplyAdd(Vector(ref row, 2), SquaredGap(own2, other), third);
            }

            Store(first, second, third, ref sums[column]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SumLargerGaps(TwoAxes own, TwoAxes others, ReadOnlySpan<double> weights, Span<double> sums)
    {
        Require(own.X.Length == Strip && own.Y.Length == Strip && sums.Length == Strip);
        Require(others.X.Length == others.Y.Length && weights.Length == others.X.Length * Strip);
        for (int column = 0; column < Strip; column += Step)
        {
            ref double xs = ref At(own.X, column);
            ref double ys = ref At(own.Y, column);
            T first = default,
                second = default,
                third = default;
            for (int i = 0; i < others.X.Length; i++)
            {
                ref double row = ref At(weights, (i * Strip) + column);
                T x = TLanes.All(At(others.X, i)),
                    y = TLanes.All(At(others.Y, i));
                first = TLanes.MultiplyAdd(Vector(ref row, 0), LargerGap(x, Vector(ref xs, 0), y, Vector(ref ys, 0)), first);
                second = TLanes.MultiplyAdd(Vector(ref row, 1), LargerGap(x, Vector(ref xs, 1), y, Vector(ref ys, 1)), second);
                third = TLanes.MultiplyAdd(Vector(ref row, 2), LargerGap(x, Vector(ref xs, 2), y, Vector(ref ys, 2)), third);
            }

            Store(first, second, third, ref sums[column]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> values)
    {
        Require(sum.Length == values.Length && sum.Length % Strip == 0);
        T factors = TLanes.All(factor);
        for (int i = 0; i < sum.Length; i += Step)
        {
            ref double source = ref At(values, i);
            ref double target = ref At(sum, i);
            Vector(ref target, 0) = TLanes.MultiplyAdd(factors, Vector(ref source, 0), Vector(ref target, 0));
            Vector(ref target, 1) = TLanes.MultiplyAdd(factors, Vector(ref source, 1), Vector(ref target, 1));
            Vector(ref target, 2) = TLanes.MultiplyAdd(factors, Vector(ref source, 2), Vector(ref target, 2));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SumProducts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> sums)
    {
        Require(x.Length == y.Length && x.Length % Strip == 0 && sums.Length == Strip);
        for (int column = 0; column < Strip; column += Step)
        {
            T first = default,
                second = default,
                third = default;
            for (int i = column; i < x.Length; i += Strip)
            {
                first = TLanes.MultiplyAdd(Vector(ref At(x, i), 0), Vector(ref At(y, i), 0), first);
                second = TLanes.MultiplyAdd(Vector(ref At(x, i), 1), Vector(ref At(y, i), 1), second);
                third = TLanes.MultiplyAdd(Vector(ref At(x, i), 2), Vector(ref At(y, i), 2), third);
            }

            Store(first, second, third, ref sums[column]);
        }
    }

    /// <summary>Four rows by three vectors of a tile, held in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddPatch(ref double patch, ref double left, ref double right, int length)
    {
        ref double a = ref patch;
        ref double b = ref Unsafe.Add(ref patch, Strip);
        ref double c = ref Unsafe.Add(ref patch, 2 * Strip);
        ref double d = ref Unsafe.Add(ref patch, 3 * Strip);
        T a0 = Vector(ref a, 0),
            a1 = Vector(ref a, 1),
            a2 = Vector(ref a, 2);
        T b0 = Vector(ref b, 0),
            b1 = Vector(ref b, 1),
            b2 = Vector(ref b, 2);
        T c0 = Vector(ref c, 0),
            c1 = Vector(ref c, 1),
            c2 = Vector(ref c, 2);
        T d0 = Vector(ref d, 0),
            d1 = Vector(ref d, 1),
            d2 = Vector(ref d, 2);
        for (nint offset = 0; offset < length; offset += Strip)
        {
            ref double factors = ref Unsafe.Add(ref left, offset);
            ref double row = ref Unsafe.Add(ref right, offset);
            T row0 = Vector(ref row, 0),
                row1 = Vector(ref row, 1),
                row2 = Vector(ref row, 2);
            T factor = TLanes.All(factors);
            a0 = TLanes.MultiplyAdd(factor, row0, a0);
            a1 = TLanes.MultiplyAdd(factor, row1, a1);
            a2 = TLanes.MultiplyAdd(factor, row2, a2);
            factor = TLanes.All(Unsafe.Add(ref factors, 1));
            b0 = TLanes.MultiplyAdd(factor, row0, b0);
            b1 = TLanes.MultiplyAdd(factor, row1, b1);
            b2 = TLanes.MultiplyAdd(factor, row2, b2);
            factor = TLanes.All(Unsafe.Add(ref factors, 2));
            c0 = TLanes.MultiplyAdd(factor, row0, c0);
            c1 = TLanes.MultiplyAdd(factor, row1, c1);
            c2 = TLanes.MultiplyAdd(factor, row2, c2);
            factor = TLanes.All(Unsafe.Add(ref factors, 3));
            d0 = TLanes.MultiplyAdd(factor, row0, d0);
            d1 = TLanes.MultiplyAdd(factor, row1, d1);
            d2 = TLanes.MultiplyAdd(factor, row2, d2);
        }

        Store(a0, a1, a2, ref a);
        Store(b0, b1, b2, ref b);
        Store(c0, c1, c2, ref c);
        Store(d0, d1, d2, ref d);
    }

    /// <summary>Taylor's series of exp(−d / 1024), to the sixth power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Series(T distance)
    {
        T x = TLanes.Multiply(TLanes.Min(distance, TLanes.All(FarthestDistance)), TLanes.All(SeriesScale));
        T sum = TLanes.MultiplyAdd(x, TLanes.All(1.0 / 720), TLanes.All(1.0 / 120));
        sum = TLanes.MultiplyAdd(x, sum, TLanes.All(1.0 / 24));
        sum = TLanes.MultiplyAdd(x, sum, TLanes.All(1.0 / 6));
        sum = TLanes.MultiplyAdd(x, sum, TLanes.All(1.0 / 2));
        sum = TLanes.MultiplyAdd(x, sum, TLanes.All(1));
        return TLanes.MultiplyAdd(x, sum, TLanes.All(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SquaredGap(T x, T y)
    {
        T gap = TLanes.Gap(x, y);
        return TLanes.Multiply(gap, gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Capped(T own, ref double others, int index, T cap) =>
        TLanes.Min(cap, TLanes.Gap(own, Vector(ref others, index)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LargerGap(T x, T otherX, T y, T otherY) => TLanes.Max(TLanes.Gap(x, otherX), TLanes.Gap(y, otherY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(ReadOnlySpan<double> values, int index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(values), (nint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T Vector(ref double start, int index) => ref Unsafe.Add(ref Unsafe.As<double, T>(ref start), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T first, T second, T third, ref double start)
    {
        Vector(ref start, 0) = first;
        Vector(ref start, 1) = second;
        Vector(ref start, 2) = third;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Require(bool sizesAgree)
    {
        if (!sizesAgree)
        {
            ThrowSizes();
        }
    }

    private static void ThrowSizes() => throw new UnreachableException("A kernel was given spans whose sizes do not agree.");
}
