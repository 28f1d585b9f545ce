using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Tasks;

/// <summary>What a model says of one row.</summary>
/// <param name="Scores">A probability for each class, or the predicted number; NaN if the row cannot be scored.</param>
/// <param name="Highest">The place of the first highest score; −1 if the row cannot be scored.</param>
/// <param name="Neighbors">The rows that voted, if they were asked for.</param>
internal readonly record struct Prediction(ReadOnlyMemory<float> Scores, int Highest, List<Neighbor>? Neighbors);

/// <summary>A column that a model adds.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">Its type.</param>
/// <param name="ValueKind">Its role for ML.NET's evaluators; null if it has none.</param>
/// <param name="Getter">Makes its getter from a function that gives the current row's prediction.</param>
internal sealed record OutputColumn(string Name, DataViewType Type, string? ValueKind, Func<Func<Prediction>, Delegate> Getter)
{
    /// <summary>Adds the annotations that only this column has.</summary>
    public Action<DataViewSchema.Annotations.Builder> Annotate { get; init; } = _ => { };

    public bool NeedsNeighbors { get; init; }

    public static OutputColumn Scalar<T>(string name, DataViewType type, string valueKind, Func<Prediction, T> valueOf) =>
        new(name, type, valueKind, current => new ValueGetter<T>((ref value) => value = valueOf(current())));
}
