namespace ChoquetML.Features;

/// <summary>Adjacent slots of a vector.</summary>
internal readonly record struct SlotRange(int First, int Count)
{
    public int End => First + Count;

    public IEnumerable<int> Slots => Enumerable.Range(First, Count);

    /// <summary>The one-hot groups that ML.NET has marked in a column.</summary>
    public static SlotRange[] AnnotatedIn(DataViewSchema.Column column)
    {
        var bounds = Annotation.Of<VBuffer<int>>(column, Annotation.CategoricalSlotRanges).DenseValues();
        return [.. bounds.Chunk(2).Select(ends => new SlotRange(ends[0], ends[^1] - ends[0] + 1))];
    }

    /// <summary>The longest ranges whose slots all meet a condition.</summary>
    public IEnumerable<SlotRange> RunsWhere(Func<int, bool> condition)
    {
        int start = First;
        for (int slot = First; slot <= End; slot++)
        {
            if (slot < End && condition(slot))
            {
                continue;
            }

            if (slot > start)
            {
                yield return new SlotRange(start, slot - start);
            }

            start = slot + 1;
        }
    }

    public Span<T> Of<T>(T[] values) => values.AsSpan(First, Count);
}
