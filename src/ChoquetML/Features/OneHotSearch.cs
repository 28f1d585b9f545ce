namespace ChoquetML.Features;

/// <summary>Finds the one-hot groups whose mark a step of the pipeline has dropped, from what the slots hold.</summary>
internal sealed class OneHotSearch(IDataView data, DataViewSchema.Column column, SlotSummary[] slots)
{
    // A hashed column has a power of two of slots. Shorter runs without a name are too likely to be separate flags.
    public const int LeastHashSlots = 16;

    /// <summary>The places at which another column's slots change in the same rows.</summary>
    public IEnumerable<SlotRange> PlacesOf(SlotSummary[] source)
    {
        int anchor = Array.FindIndex(source, slot => slot.Varies);

        // Dense numbers all change in every row, so they would match anywhere.
        bool isDense = !source.All(slot => slot.HasAtMostTwoValues) && source.All(slot => slot.Changes == source[0].Changes);
        if (anchor < 0 || (isDense && source.Length < slots.Length))
        {
            return [];
        }

        return Enumerable
            .Range(0, slots.Length - source.Length + 1)
            .Where(first => slots[first + anchor].Changes == source[anchor].Changes)
            .Select(first => new SlotRange(first, source.Length))
            .Where(range => range.Slots.All(slot => slots[slot].Changes == source[slot - range.First].Changes));
    }

    /// <summary>The candidates whose slots take two values each, and of which no row has two at the higher one.</summary>
    /// <remarks>Each of the vectors is known to be one column. Nameless ranges may hold hashed ones, which most rows must be hot in.</remarks>
    public SlotRange[] Confirm(IEnumerable<SlotRange> vectors, IEnumerable<SlotRange> nameless, CancellationToken cancellation)
    {
        var open = vectors
            .Select(range => new PossibleGroup(range, slots, needsMostRows: false))
            .Concat(nameless.SelectMany(HashBlocksIn).Select(range => new PossibleGroup(range, slots, needsMostRows: true)))
            .Where(candidate => candidate.IsPossible)
            .ToList();
        using var cursor = data.OpenCursor([column]);
        var reader = new DenseReader(cursor, column);
        while (open.Count > 0 && cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            var row = reader.Read();
            foreach (var candidate in open)
            {
                candidate.Add(row);
            }

            open.RemoveAll(candidate => !candidate.IsPossible);
        }

        return [.. open.Where(candidate => candidate.CoversEnough).Select(candidate => candidate.Range)];
    }

    /// <summary>Every way to cut a two-valued run into equal blocks of a hash's size, largest first.</summary>
    private IEnumerable<SlotRange> HashBlocksIn(SlotRange nameless)
    {
        foreach (var run in nameless.RunsWhere(slot => slots[slot].HasAtMostTwoValues))
        {
            for (int size = 1 << int.TrailingZeroCount(run.Count); size >= LeastHashSlots; size /= 2)
            {
                for (int first = run.First; first < run.End; first += size)
                {
                    yield return new SlotRange(first, size);
                }
            }
        }
    }

    private sealed class PossibleGroup(SlotRange range, SlotSummary[] slots, bool needsMostRows)
    {
        private readonly (int Slot, float Level)[] _varying =
        [
            .. range.Slots.Where(slot => slots[slot].Varies).Select(slot => (slot, slots[slot].Middle)),
        ];
        private bool _isRuledOut = !range.Slots.All(slot => slots[slot].HasAtMostTwoValues);
        private long _hotRows;
        private long _coldRows;

        public SlotRange Range => range;

        public bool IsPossible => _varying.Length > 1 && !_isRuledOut;

        public bool CoversEnough => !needsMostRows || _hotRows > _coldRows;

        public void Add(ReadOnlySpan<float> row)
        {
            int hot = 0;
            foreach (var (slot, level) in _varying)
            {
                hot += row[slot] > level ? 1 : 0;
            }

            _isRuledOut |= hot > 1;
            _hotRows += hot;
            _coldRows += hot == 0 ? 1 : 0;
        }
    }
}
