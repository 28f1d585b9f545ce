namespace ChoquetML.Features;

/// <summary>Turns the slots of a feature vector into one value for each feature.</summary>
/// <param name="features">In the order of their slots. A slot that none of them has is ignored.</param>
/// <param name="slotCount">The length of the vector.</param>
internal sealed class FeatureLayout(FeatureInfo[] features, int slotCount)
{
    private readonly VectorSlots[] _vectors =
    [
        .. features.Select((feature, place) => feature.IsVector ? new VectorSlots(place, feature) : null).OfType<VectorSlots>(),
    ];

    /// <summary>The texts and embeddings. Each is collapsed to a vector, and to a value that only says whether it is usable.</summary>
    public IReadOnlyList<VectorSlots> Vectors => _vectors;

    public IReadOnlyList<FeatureInfo> Features { get; } = Array.AsReadOnly(features);

    public int Count => features.Length;

    public int SlotCount => slotCount;

    public bool[] Categorical { get; } = [.. features.Select(feature => feature.Kind != FeatureKind.Number)];

    /// <inheritdoc cref="TrainingRows.EmptyCodes"/>
    public Dictionary<int, float> EmptyCodes { get; } =
        features
            .Select((feature, place) => (place, Code: (float)feature.Categories.ToList().IndexOf("")))
            .Where(each => each.Code >= 0)
            .ToDictionary();

    /// <summary>Whether a slot that a sparse vector leaves out is never hot.</summary>
    public bool ZeroIsCold { get; } = features.All(feature => feature.Code.ZeroIsCold);

    public static FeatureLayout Read(ModelReader reader)
    {
        // In format 1 the features leave no slots out, and 0 is always cold.
        bool isFormat1 = reader.Version == 1;
        int end = 0;
        var features = reader.List("features", Limits.Features, () =>
        {
            string name = reader.Text("feature names");
            var kind = (FeatureKind)
                reader.Int("feature kinds", 0, (int)(reader.Version < 3 ? FeatureKind.Category : FeatureKind.Embedding));
            bool isCategorical = kind == FeatureKind.Category;
            string[] categories = reader.List("categories", isCategorical ? Limits.Slots : 0, () => reader.Text("categories"));
            int first = isFormat1 ? end : reader.Int("slots", end, Limits.Slots);
            var terms = kind == FeatureKind.Text ? reader.List("vocabulary", Limits.Slots, () => TextTerm.Read(reader)) : [];
            int count = kind switch
            {
                FeatureKind.Text => terms.Length,
                FeatureKind.Embedding => reader.Int("slots", 1, Limits.Slots),
                _ => Math.Max(1, categories.Length),
            };
            end = first + count;
            ModelReader.Require(count > 0 && end <= Limits.Slots, "slots");
            var code = isFormat1 ? OneHotCode.Plain : OneHotCode.Read(reader, count);
            return new FeatureInfo(name, new SlotRange(first, count), kind, categories)
            {
                Code = code,
                Terms = terms,
                ColumnName = reader.Version < 4 ? PartNames.ColumnOf(name) : reader.Text("column names"),
            };
        });
        ModelReader.Require(features.Length > 0, "features");
        return new FeatureLayout(features, isFormat1 ? end : reader.Int("slots", end, Limits.Slots));
    }

    public void Write(ModelWriter writer)
    {
        writer.List(features, feature =>
        {
            writer.Text(feature.Name);
            writer.Choice(feature.Kind);
            writer.List(feature.Categories, writer.Text);
            writer.Int(feature.FirstSlot);
            if (feature.Kind == FeatureKind.Text)
            {
                writer.List(feature.Terms, term => term.Write(writer));
            }
            else if (feature.Kind == FeatureKind.Embedding)
            {
                writer.Int(feature.SlotCount);
            }

            feature.Code.Write(writer);
            writer.Text(feature.ColumnName);
        });
        writer.Int(slotCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collapse(ReadOnlySpan<float> slots, Span<float> values, Span<SparseVector> vectors = default)
    {
        if (SlotCount == Count && _vectors.Length == 0)
        {
            slots.CopyTo(values);
            return;
        }

        for (int i = 0; i < features.Length; i++)
        {
            var own = slots.Slice(features[i].FirstSlot, features[i].SlotCount);
            values[i] =
                own.Length == 1 ? own[0]
                : features[i].IsVector ? 0
                : features[i].Code.HotSlot(own);
        }

        for (int i = 0; i < _vectors.Length; i++)
        {
            (values[_vectors[i].Place], vectors[i]) = _vectors[i].In(slots);
        }
    }

    /// <summary>As <see cref="Collapse"/> where <see cref="ZeroIsCold"/>, from the stored slots alone.</summary>
    public void CollapseSparse(
        ReadOnlySpan<int> indices,
        ReadOnlySpan<float> stored,
        Span<float> values,
        Span<SparseVector> vectors = default
    )
    {
        int end = 0;
        int vector = 0;
        for (int i = 0; i < features.Length; i++)
        {
            var feature = features[i];
            int start = SkipBelow(indices, end, feature.FirstSlot);
            end = SkipBelow(indices, start, feature.FirstSlot + feature.SlotCount);
            if (feature.IsVector)
            {
                (values[i], vectors[vector]) = _vectors[vector].Of(indices[start..end], stored[start..end]);
                vector++;
                continue;
            }

            if (feature.SlotCount == 1)
            {
                values[i] = start < end ? stored[start] : 0;
                continue;
            }

            float hot = feature.Code.HotSlot(stored[start..end]);
            values[i] = float.IsFinite(hot) && hot >= 0 ? indices[start + (int)hot] - feature.FirstSlot : hot;
        }
    }

    private static int SkipBelow(ReadOnlySpan<int> indices, int place, int slot)
    {
        while (place < indices.Length && indices[place] < slot)
        {
            place++;
        }

        return place;
    }
}

/// <summary>Takes a text's or an embedding's vector out of a row's slots.</summary>
/// <remarks>
/// With it comes a value for the feature: 0, or else the NaN or infinity that a slot has. A text without a known word is no more
/// missing than a new category is.
/// </remarks>
internal sealed class VectorSlots(int place, FeatureInfo feature)
{
    // An embedding keeps its zeros, so that all its vectors can share this list.
    private readonly int[] _allSlots = feature.Kind == FeatureKind.Embedding ? Sorting.Identity(feature.SlotCount) : [];
    private readonly int[] _indices = [.. feature.Range.Slots];

    /// <summary>The feature's place among the model's.</summary>
    public int Place => place;

    public VectorMeaning Meaning => feature.Kind == FeatureKind.Text ? VectorMeaning.Words : VectorMeaning.Embedding;

    public int Length => feature.SlotCount;

    /// <summary>From all slots of the feature vector.</summary>
    public (float Value, SparseVector Vector) In(ReadOnlySpan<float> row) => Of(_indices, row.Slice(feature.FirstSlot, Length));

    /// <summary>From the stored slots of the feature vector that are this feature's.</summary>
    public (float Value, SparseVector Vector) Of(ReadOnlySpan<int> indices, ReadOnlySpan<float> stored)
    {
        if (Meaning == VectorMeaning.Embedding)
        {
            float[] all = new float[Length];
            for (int i = 0; i < indices.Length; i++)
            {
                all[indices[i] - feature.FirstSlot] = stored[i];
            }

            return Checked(new(_allSlots, all));
        }

        var slots = new List<int>();
        var values = new List<float>();
        for (int i = 0; i < indices.Length; i++)
        {
            if (stored[i] != 0)
            {
                slots.Add(indices[i] - feature.FirstSlot);
                values.Add(stored[i]);
            }
        }

        return Checked(new([.. slots], [.. values]));
    }

    private static (float Value, SparseVector Vector) Checked(SparseVector vector) =>
        Array.TrueForAll(vector.Values, float.IsFinite)
            ? (0, vector)
            : (Array.Exists(vector.Values, float.IsInfinity) ? float.PositiveInfinity : float.NaN, SparseVector.Empty);
}
