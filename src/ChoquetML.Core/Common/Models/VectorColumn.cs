namespace ChoquetML.Core.Common.Models;

/// <summary>What the slots of a vector feature mean. The numbers are part of the model format.</summary>
internal enum VectorMeaning
{
    /// <summary>Each slot counts a word or a piece of one.</summary>
    Words = 0,

    /// <summary>The slots are coordinates.</summary>
    Embedding = 1,
}

/// <summary>A feature whose value is a whole vector, such as a bag of words. Immutable.</summary>
/// <remarks>
/// A row holds the vector's place in <see cref="Vectors"/>, so to all other code the feature is a category. A query may have a
/// vector that is not there. It then carries it after its last feature, as a count, the slots and the values, and holds minus the
/// position of that count. An empty vector is a missing value.
/// </remarks>
/// <param name="column">The feature's place in a row.</param>
/// <param name="length">The number of slots.</param>
/// <param name="vectors">The distinct vectors of the training rows.</param>
internal sealed class VectorColumn(int column, VectorMeaning meaning, int length, SparseVector[] vectors)
{
    private readonly Lazy<Dictionary<SparseVector, int>> _places = new(() =>
        vectors.Select((vector, place) => (vector, place)).DistinctBy(pair => pair.vector).ToDictionary()
    );

    public int Column => column;

    public VectorMeaning Meaning => meaning;

    public int Length => length;

    public SparseVector[] Vectors => vectors;

    public static VectorColumn Read(ModelReader reader, RowMatrix<float> rows)
    {
        int column = reader.Int("vector features", 0, rows.Columns - 1);
        var meaning = reader.Choice<VectorMeaning>("vector features");
        int length = reader.Int("vector features", 1, Limits.Slots);
        var vectors = reader.List("vectors", int.MaxValue, () => SparseVector.Read(reader, length));
        bool IsValid(float place) => float.IsNaN(place) || (place >= 0 && place < vectors.Length);
        ModelReader.Require(rows.Column(column).All(IsValid), "vectors");
        return new VectorColumn(column, meaning, length, vectors);
    }

    public void Write(ModelWriter writer)
    {
        writer.Int(column);
        writer.Choice(meaning);
        writer.Int(length);
        writer.List(vectors, vector => vector.Write(writer));
    }

    /// <summary>This feature's vector in a training row or a query.</summary>
    public SparseVector In(ReadOnlySpan<float> row)
    {
        if (float.IsNaN(row[column]) || row[column] >= 0)
        {
            return At(row[column]);
        }

        var carried = row[(int)-row[column]..];
        int count = (int)carried[0];
        int[] slots = Array.ConvertAll(carried.Slice(1, count).ToArray(), slot => (int)slot);
        return new SparseVector(slots, carried.Slice(1 + count, count).ToArray());
    }

    public SparseVector At(double place) => double.IsNaN(place) ? SparseVector.Empty : vectors[(int)place];

    /// <summary>Gives a query this vector. The query must already have a value for every feature.</summary>
    public void Put(SparseVector vector, List<float> query)
    {
        if (vector.Slots.Length == 0)
        {
            query[column] = float.NaN;
        }
        else if (_places.Value.TryGetValue(vector, out int place))
        {
            query[column] = place;
        }
        else
        {
            query[column] = -query.Count;
            query.AddRange([vector.Slots.Length, .. vector.Slots, .. vector.Values]);
        }
    }

    /// <summary>This column with the vectors of another, and the place that each of those has in it.</summary>
    public (VectorColumn Joined, int[] Places) With(VectorColumn added)
    {
        var all = new List<SparseVector>(vectors);
        int[] places = new int[added.Vectors.Length];
        for (int place = 0; place < places.Length; place++)
        {
            if (!_places.Value.TryGetValue(added.Vectors[place], out places[place]))
            {
                places[place] = all.Count;
                all.Add(added.Vectors[place]);
            }
        }

        return (new VectorColumn(column, meaning, length, [.. all]), places);
    }

    /// <summary>This column with the vectors that none of some rows has made empty. The others keep their places.</summary>
    public VectorColumn Only(RowMatrix<float> rows)
    {
        var used = rows.Column(column).ToHashSet();
        var kept = vectors.Select((vector, place) => used.Contains(place) ? vector : SparseVector.Empty);
        return new VectorColumn(column, meaning, length, [.. kept]);
    }

    public bool HasSameVectorsAs(VectorColumn other) =>
        meaning == other.Meaning && length == other.Length && vectors.SequenceEqual(other.Vectors);
}
