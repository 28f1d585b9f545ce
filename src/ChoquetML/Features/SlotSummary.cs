namespace ChoquetML.Features;

/// <summary>The finite values that one slot takes.</summary>
/// <param name="Low">The lowest; 0 if there are none.</param>
/// <param name="High">The highest.</param>
/// <param name="HasAtMostTwoValues">Whether there are no others.</param>
/// <param name="Changes">
/// A hash of the rows in which the slot differs from the first row. Rescaling a slot does not change it.
/// </param>
internal readonly record struct SlotSummary(float Low, float High, bool HasAtMostTwoValues, ulong Changes)
{
    private const ulong HashFactor = 0x9E3779B97F4A7C15;

    public bool Varies => Low < High;

    public float Middle => (float)(((double)Low + High) / 2);

    /// <summary>Sums up every slot of some vector columns, in one pass.</summary>
    public static SlotSummary[][] Survey(IDataView data, DataViewSchema.Column[] columns, CancellationToken cancellation)
    {
        using var cursor = data.OpenCursor(columns);
        var tallies = Array.ConvertAll(columns, column => new ColumnTally(new DenseReader(cursor, column)));
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var tally in tallies)
            {
                tally.Add(cursor.Position);
            }
        }

        return Array.ConvertAll(tallies, tally => Array.ConvertAll(tally.Slots, slot => slot ?? new SlotSummary(0, 0, true, 0)));
    }

    private static SlotSummary With(SlotSummary? before, float value, long row)
    {
        if (before is not { } slot)
        {
            return new SlotSummary(value, value, HasAtMostTwoValues: true, Changes: 0);
        }

        bool isThird = slot.Varies && value != slot.Low && value != slot.High;
        ulong changes = unchecked((slot.Changes + (ulong)row) * HashFactor);
        return new(Math.Min(slot.Low, value), Math.Max(slot.High, value), slot.HasAtMostTwoValues && !isThird, changes);
    }

    private sealed class ColumnTally(DenseReader reader)
    {
        private float[]? _firstRow;

        public SlotSummary?[] Slots { get; } = new SlotSummary?[reader.SlotCount];

        /// <summary>Nearly all slots of a wide one-hot vector are as in the first row, and those are skipped in bulk.</summary>
        public void Add(long row)
        {
            var values = reader.Read();
            for (int slot = NextChange(values, 0); slot < values.Length; slot = NextChange(values, slot + 1))
            {
                if (float.IsFinite(values[slot]))
                {
                    Slots[slot] = With(Slots[slot], values[slot], row);
                }
            }

            _firstRow ??= values.ToArray();
        }

        private static ReadOnlySpan<int> BitsOf(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, int>(values);

        private int NextChange(ReadOnlySpan<float> values, int from) =>
            _firstRow is null ? from : from + BitsOf(values[from..]).CommonPrefixLength(BitsOf(_firstRow.AsSpan(from)));
    }
}
