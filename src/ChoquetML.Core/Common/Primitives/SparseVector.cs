namespace ChoquetML.Core.Common.Primitives;

/// <summary>The slots of a vector that are not 0, in ascending order, and their values. It is compared by content.</summary>
internal sealed record SparseVector(int[] Slots, float[] Values)
{
    public static SparseVector Empty { get; } = new([], []);

    public static SparseVector Read(ModelReader reader, int length)
    {
        int[] slots = reader.Array("vectors", null, 0, length - 1);
        ModelReader.RequireAscending(slots, fewest: 0, "vectors");
        return new SparseVector(slots, reader.Array("vectors", slots.Length, float.MinValue, float.MaxValue));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Slots);
        writer.Array<float>(Values);
    }

    public bool Equals(SparseVector? other) =>
        other is not null && Slots.AsSpan().SequenceEqual(other.Slots) && Values.AsSpan().SequenceEqual(other.Values);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(Slots.AsSpan()));
        hash.AddBytes(MemoryMarshal.AsBytes(Values.AsSpan()));
        return hash.ToHashCode();
    }

    public double Dot(float[] weights)
    {
        double sum = 0;
        for (int place = 0; place < Slots.Length; place++)
        {
            sum += (double)Values[place] * weights[Slots[place]];
        }

        return sum;
    }
}
