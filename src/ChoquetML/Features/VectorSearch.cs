using System.Numerics.Tensors;

namespace ChoquetML.Features;

/// <summary>Finds the columns inside a feature vector that are one feature each: the output of <c>FeaturizeText</c>, and embeddings.</summary>
/// <remarks>
/// Embeddings have no slot names to go by. They are found by the rows in which their slots rise, which no normalizer of single
/// slots changes.
/// </remarks>
internal sealed class VectorSearch(IDataView data, DataViewSchema.Column features, SlotNames names)
{
    private const int RowsToRead = 65;
    private const int FewestCoordinates = 32;

    // Embeddings are often stored with few digits.
    private const double LengthTolerance = 0.02;
    private const double LeastShareOfEachSign = 0.125;

    /// <summary>The texts that slot names show, and the columns that look like embeddings.</summary>
    public IEnumerable<FeatureInfo> Guess()
    {
        var texts = names
            .FeaturizedTexts()
            .Select(text => new FeatureInfo(text.Name, text.Range, FeatureKind.Text) { Terms = text.Terms });

        // A normalized column with named slots is a table, even if its rows were scaled to length 1.
        var embeddings =
            from column in data.Schema
            where column.CanLieIn(features) && column.SlotCount() is >= FewestCoordinates and <= Limits.Features
            where !(column.IsNormalized() && column.HasSlotNames())
            orderby column.SlotCount()
            where FirstRowsOf(column, count: 2) is [_, ..] first && first.All(MayBeEmbedding)
            let rows = FirstRowsOf(column, RowsToRead)
            where rows.All(MayBeEmbedding) && rows.Any(HasUnitLength)
            from slot in PlacesOf(rows)
            select new FeatureInfo(column.Name, new SlotRange(slot, column.SlotCount()), FeatureKind.Embedding);
        return texts.Concat(embeddings);
    }

    /// <summary>A column that the user has named. It is a bag of words if it is mostly 0 and never negative.</summary>
    public FeatureInfo Named(string name)
    {
        if (data.Schema.GetColumnOrNull(name) is not { } column || !column.CanLieIn(features))
        {
            throw ColumnErrors.Mismatch(
                $"VectorColumns names '{name}', but the data has no such vector of Single that could be part of '{features.Name}'."
            );
        }

        float[][] rows = FirstRowsOf(column, RowsToRead);
        int first = PlacesOf(rows).FirstOrDefault(-1);
        if (first < 0)
        {
            throw ColumnErrors.Mismatch(
                $"VectorColumns names '{name}', but its values are not in '{features.Name}'. Add it there with Concatenate."
            );
        }

        int size = column.SlotCount();
        bool isBag =
            rows.All(row => !row.Any(value => value < 0))
            && rows.Sum(row => row.Count(value => value > 0)) * 2L < (long)rows.Length * size;
        return new(name, new SlotRange(first, size), isBag ? FeatureKind.Text : FeatureKind.Embedding)
        {
            Terms = isBag ? SlotNames.TermsOf(column, new SlotRange(0, size), "", TextTermKind.Words) : [],
        };
    }

    private static bool HasUnitLength(float[] row) => Math.Abs(TensorPrimitives.Norm(row) - 1) <= LengthTolerance;

    /// <summary>Whether a row has length 1 and both signs, as most models give an embedding and no table has, or is missing.</summary>
    private static bool MayBeEmbedding(float[] row) =>
        !(TensorPrimitives.Norm(row) > 0) || (HasUnitLength(row) && HasBothSigns(row));

    private static bool HasBothSigns(float[] row) =>
        Math.Min(row.Count(value => value < 0), row.Count(value => value > 0)) >= LeastShareOfEachSign * row.Length;

    /// <summary>For each slot, a bit for each row in which it is higher than in the row before.</summary>
    private static ulong[] RisesOf(float[][] rows)
    {
        ulong[] rises = new ulong[rows.FirstOrDefault()?.Length ?? 0];
        for (int row = 1; row < rows.Length; row++)
        {
            for (int slot = 0; slot < rises.Length; slot++)
            {
                rises[slot] |= rows[row][slot] > rows[row - 1][slot] ? 1UL << (row - 1) : 0;
            }
        }

        return rises;
    }

    private IEnumerable<int> PlacesOf(float[][] rows)
    {
        ulong[] own = RisesOf(rows);
        ulong[] all = RisesOf(FirstRowsOf(features, RowsToRead));
        return Enumerable.Range(0, all.Length - own.Length + 1).Where(first => all.AsSpan(first).StartsWith(own));
    }

    private float[][] FirstRowsOf(DataViewSchema.Column column, int count)
    {
        using var cursor = data.OpenCursor([column]);
        var reader = new DenseReader(cursor, column);
        var rows = new List<float[]>();
        while (rows.Count < count && cursor.MoveNext())
        {
            rows.Add(reader.Read().ToArray());
        }

        return [.. rows];
    }
}
