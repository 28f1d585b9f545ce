namespace ChoquetML.Tasks;

/// <summary>What a model says of one row.</summary>
/// <param name="Scores">A probability for each class, or the predicted number; NaN if the row cannot be scored.</param>
/// <param name="ArgMax">The place of the first highest score; −1 if the row cannot be scored.</param>
/// <param name="Probabilities">Each class's probability whatever the objective, if that was asked for.</param>
internal readonly record struct Prediction(ReadOnlyMemory<float> Scores, int ArgMax, ReadOnlyMemory<float> Probabilities)
{
    public Assessment Assessment { get; init; } = Assessment.None;

    /// <summary>The rows that voted, if they were asked for.</summary>
    public Neighbor[]? Neighbors { get; init; }

    /// <summary>Each feature's estimated Shapley value, if that was asked for; null if the row cannot be scored.</summary>
    public double[]? Contributions { get; init; }
}

/// <summary>What a column takes besides the scores. It is worked out only if such a column is read.</summary>
[Flags]
internal enum ExtraWork
{
    None = 0,
    Neighbors = 1,
    Coverage = 2,
    Novelty = 4,
    Probabilities = 8,
    Contributions = 16,
}

/// <summary>A column that a model adds. Its getter is made from a function that gives the current row's prediction.</summary>
internal sealed record OutputColumn(string Name, DataViewType Type, Func<Func<Prediction>, Delegate> Getter)
{
    /// <summary>Its role for ML.NET's evaluators; null if it has none.</summary>
    public string? ValueKind { get; init; }

    /// <summary>Adds the annotations that only this column has.</summary>
    public Action<DataViewSchema.Annotations.Builder> Annotate { get; init; } = _ => { };

    public ExtraWork Needs { get; init; }

    public static OutputColumn Scalar<T>(string name, DataViewType type, Func<Prediction, T> valueOf, string? valueKind) =>
        new(name, type, current => new ValueGetter<T>((ref value) => value = valueOf(current()))) { ValueKind = valueKind };

    public static OutputColumn Number(string name, Func<Prediction, float> valueOf, string? valueKind = null) =>
        Scalar(name, NumberDataViewType.Single, valueOf, valueKind);

    /// <summary>A vector with a number for each of its named slots.</summary>
    public static OutputColumn Vector(string name, IReadOnlyList<string> slots, Func<Prediction, ReadOnlyMemory<float>> valuesOf)
    {
        ValueGetter<VBuffer<float>> Getter(Func<Prediction> current) =>
            (ref target) =>
            {
                var values = valuesOf(current()).Span;
                var editor = VBufferEditor.Create(ref target, values.Length);
                values.CopyTo(editor.Values);
                target = editor.Commit();
            };

        return new OutputColumn(name, new VectorDataViewType(NumberDataViewType.Single, slots.Count), Getter)
        {
            Annotate = annotations => annotations.AddTexts(Annotation.SlotNames, slots),
        };
    }

    /// <summary>A vector of any length, with a value for each of some items.</summary>
    public static OutputColumn List<TItem, T>(
        string name,
        PrimitiveDataViewType itemType,
        Func<Prediction, TItem[]> itemsOf,
        Func<TItem, T> valueOf
    )
    {
        ValueGetter<VBuffer<T>> Getter(Func<Prediction> current) =>
            (ref values) =>
            {
                var items = itemsOf(current());
                var editor = VBufferEditor.Create(ref values, items.Length);
                for (int i = 0; i < items.Length; i++)
                {
                    editor.Values[i] = valueOf(items[i]);
                }

                values = editor.Commit();
            };

        return new OutputColumn(name, new VectorDataViewType(itemType), Getter);
    }
}

/// <summary>What the output columns are called. The defaults are also the roles that ML.NET's evaluators know.</summary>
internal sealed record OutputNames(
    string Score = "Score",
    string PredictedLabel = "PredictedLabel",
    string Probability = "Probability",
    string NeighborRows = "NeighborRows",
    string NeighborDistances = "NeighborDistances",
    string Lower = "Lower",
    string Upper = "Upper",
    string PredictionSet = "PredictionSet",
    string Novelty = "Novelty",
    string Probabilities = "Probabilities",
    string NeighborIds = "NeighborIds",
    string FeatureContributions = "FeatureContributions"
)
{
    public static OutputNames Default { get; } = new();

    public string[] All =>
        [
            Score,
            PredictedLabel,
            Probability,
            NeighborRows,
            NeighborDistances,
            Lower,
            Upper,
            PredictionSet,
            Novelty,
            Probabilities,
            NeighborIds,
            FeatureContributions,
        ];

    public static OutputNames Read(ModelReader reader)
    {
        string Next() => reader.Text("output columns");
        var names = new OutputNames(Next(), Next(), Next(), Next(), Next(), Next(), Next(), Next(), Next());
        if (reader.Version > 2)
        {
            names = names with { Probabilities = Next(), NeighborIds = Next(), FeatureContributions = Next() };
        }

        ModelReader.Require(!names.All.Any(string.IsNullOrWhiteSpace), "output columns");
        return names;
    }

    public void Write(ModelWriter writer) => Array.ForEach(All, writer.Text);
}
