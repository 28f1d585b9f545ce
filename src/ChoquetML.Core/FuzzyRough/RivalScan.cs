using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ChoquetML;

/// <summary>Eight anchors side by side, one in each lane.</summary>
/// <param name="Values">One vector for each feature.</param>
/// <param name="Classes">The anchors' classes.</param>
/// <param name="Weights">The anchors' weights; 0 in lanes that only fill the block.</param>
internal sealed record AnchorBlock(Vector256<float>[] Values, Vector256<int> Classes, double[] Weights);

/// <summary>The Chebyshev distance from a block of anchors to their nearest rivals, on every prefix of a list of features.</summary>
/// <remarks>
/// The prefixes are nested, so one running maximum serves them all. Rivals are left as soon as they are farther than the
/// nearest one is on all features.
/// </remarks>
internal sealed class RivalScan
{
    /// <summary>How many of each anchor's nearest rivals are kept for the upper bound.</summary>
    public const int CloseRivals = 8;

    private const int RivalsAtOnce = 4;

    private readonly Table<float> _values;
    private readonly int[] _classes;
    private readonly float[] _offsets;
    private readonly float[] _caps;
    private readonly AnchorBlock[] _blocks;
    private readonly Vector256<float>[] _onAllFeatures;
    private readonly Vector256<float>[][] _closeGaps;

    /// <param name="system">The rows.</param>
    /// <param name="order">The rows with similar ones together, so that those taken at once are left at the same time.</param>
    /// <param name="rivals">Which rows compete: those of other classes, or all.</param>
    /// <param name="blocks">The anchors.</param>
    public RivalScan(DecisionSystem system, int[] order, Rivals rivals, AnchorBlock[] blocks)
    {
        int[] rows = [.. order, .. Enumerable.Repeat(order[^1], -order.Length & (RivalsAtOnce - 1))];
        _values = system.Values.TakeRows(rows);
        _classes = [.. rows.Select(row => rivals.Kind == RivalKind.All ? -1 : system.Classes[row])];
        _offsets = [.. rows.Select(row => rivals.Offsets?[row] ?? 0)];
        _caps = system.Caps;
        _blocks = blocks;
        _onAllFeatures = new Vector256<float>[blocks.Length];
        _closeGaps = [.. Enumerable.Range(0, blocks.Length).Select(FindCloseRivals)];
    }

    /// <summary>Sets <c>nearest[i]</c> to the distances on the first i + 1 features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exact(int block, ReadOnlySpan<int> features, Span<Vector256<float>> nearest)
    {
        var (own, classes, _) = _blocks[block];
        var limit = _onAllFeatures[block];
        float[] caps = _caps;
        int stride = _values.Columns;
        nearest.Fill(limit);
        for (int row = 0; row < _values.Rows; row += RivalsAtOnce)
        {
            var (a, b, c, d) = (Start(row, classes), Start(row + 1, classes), Start(row + 2, classes), Start(row + 3, classes));
            var (offsetA, offsetB, offsetC, offsetD) = (a, b, c, d);
            var least = Lanes.Min(Lanes.Min(a, b), Lanes.Min(c, d));
            ref float values = ref MemoryMarshal.GetReference(_values.Values.AsSpan(row * stride, RivalsAtOnce * stride));
            for (int i = 0; i < features.Length && Lanes.Below(least, limit) != 0; i++)
            {
                int feature = features[i];
                var (x, cap) = (own[feature], Vector256.Create(caps[feature]));
                ref float value = ref Unsafe.Add(ref values, feature);
                a = Lanes.Max(a, Lanes.Gap(x, Vector256.Create(value), cap) + offsetA);
                b = Lanes.Max(b, Lanes.Gap(x, Vector256.Create(Unsafe.Add(ref value, stride)), cap) + offsetB);
                c = Lanes.Max(c, Lanes.Gap(x, Vector256.Create(Unsafe.Add(ref value, 2 * stride)), cap) + offsetC);
                d = Lanes.Max(d, Lanes.Gap(x, Vector256.Create(Unsafe.Add(ref value, 3 * stride)), cap) + offsetD);
                least = Lanes.Min(Lanes.Min(a, b), Lanes.Min(c, d));
                nearest[i] = Lanes.Min(nearest[i], least);
            }
        }
    }

    /// <summary>As <see cref="Exact"/> among the close rivals only. That is never too low, and nearly exact on large sets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpperBound(int block, ReadOnlySpan<int> features, Span<Vector256<float>> nearest)
    {
        nearest.Fill(_onAllFeatures[block]);
        for (int rival = 0; rival < CloseRivals; rival += RivalsAtOnce)
        {
            Vector256<float> a = default, b = default, c = default, d = default;
            for (int i = 0; i < features.Length; i++)
            {
                var gaps = _closeGaps[block].AsSpan((features[i] * CloseRivals) + rival, RivalsAtOnce);
                (a, b, c, d) = (Lanes.Max(a, gaps[0]), Lanes.Max(b, gaps[1]), Lanes.Max(c, gaps[2]), Lanes.Max(d, gaps[3]));
                nearest[i] = Lanes.Min(nearest[i], Lanes.Min(Lanes.Min(a, b), Lanes.Min(c, d)));
            }
        }
    }

    /// <summary>A rival's offset, or infinity in the lanes where it is no rival.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Start(int row, Vector256<int> classes) => Vector256.ConditionalSelect(
        Vector256.Equals(classes, Vector256.Create(_classes[row])).AsSingle(), Vector256.Create(float.PositiveInfinity), Vector256.Create(_offsets[row]));

    private Vector256<float> GapWithOffset(int block, int row, int feature) =>
        Lanes.Gap(_blocks[block].Values[feature], Vector256.Create(_values[row, feature]), Vector256.Create(_caps[feature])) + Start(row, _blocks[block].Classes);

    private Vector256<float>[] FindCloseRivals(int block)
    {
        // Each lane keeps its own sorted list, by an insertion that runs in all lanes at once.
        var distances = Enumerable.Repeat(Vector256.Create(float.PositiveInfinity), CloseRivals).ToArray();
        var rivals = new Vector256<int>[CloseRivals];
        for (int row = 0; row < _values.Rows; row++)
        {
            var (distance, rival) = (Start(row, _blocks[block].Classes), Vector256.Create(row));
            for (int feature = 0; feature < _values.Columns && Lanes.Below(distance, distances[^1]) != 0; feature++)
            {
                distance = Lanes.Max(distance, GapWithOffset(block, row, feature));
            }

            for (int place = 0; place < CloseRivals && Lanes.Below(distance, distances[^1]) != 0; place++)
            {
                var nearer = Vector256.LessThan(distance, distances[place]).AsInt32();
                (distances[place], distance) = (Lanes.Min(distance, distances[place]), Lanes.Max(distance, distances[place]));
                (rivals[place], rival) = (Vector256.ConditionalSelect(nearer, rival, rivals[place]), Vector256.ConditionalSelect(nearer, rivals[place], rival));
            }
        }

        _onAllFeatures[block] = distances[0];
        var gaps = new Vector256<float>[_values.Columns * CloseRivals];
        var cells = Lanes.Floats(gaps);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            (int feature, int place, int lane) = (cell / Lanes.Count / CloseRivals, cell / Lanes.Count % CloseRivals, cell % Lanes.Count);
            cells[cell] = GapWithOffset(block, rivals[place][lane], feature)[lane];
        }

        return gaps;
    }
}
