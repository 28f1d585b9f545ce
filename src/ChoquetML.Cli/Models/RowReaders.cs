using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Makes functions that read a cursor's current row.</summary>
internal static class RowReaders
{
    /// <summary>The trainer's columns that a prediction is read from. A program may have renamed them.</summary>
    /// <param name="added">The columns that the trainer's step adds, which end with those of the neighbours if it gives them.</param>
    /// <param name="withNeighbors">Whether it does.</param>
    public static DataViewSchema.Column[] PredictionColumns(DataViewSchema.Column[] added, bool withNeighbors)
    {
        var ofNeighbors = withNeighbors ? added[^2..] : [];

        // Of a binary model's two numbers, the later is the probability.
        var score = added[..^ofNeighbors.Length].Last(column => ItemTypeOf(column) == NumberDataViewType.Single);
        return [score, .. ofNeighbors];
    }

    /// <param name="row">The cursor.</param>
    /// <param name="columns">What <see cref="PredictionColumns"/> gave.</param>
    /// <param name="threshold">A binary model's threshold.</param>
    public static Func<Prediction> Prediction(DataViewRow row, DataViewSchema.Column[] columns, float? threshold)
    {
        var scores =
            columns[0].Type is VectorDataViewType
                ? Vector<float>(row, columns[0])
                : Scalar(row, columns[0], isProbability: threshold is not null);
        var neighbors = columns is [_, var rows, var distances]
            ? Neighbors(Vector<int>(row, rows), Vector<float>(row, distances))
            : null;
        return () => new Prediction(scores(), neighbors?.Invoke()) { Threshold = threshold };
    }

    public static Func<T[]> Vector<T>(DataViewRow row, DataViewSchema.Column column)
    {
        var getter = row.GetGetter<VBuffer<T>>(column);
        var vector = default(VBuffer<T>);
        return () =>
        {
            getter(ref vector);
            var values = new T[vector.Length];
            vector.CopyTo(values);
            return values;
        };
    }

    private static DataViewType ItemTypeOf(DataViewSchema.Column column) =>
        (column.Type as VectorDataViewType)?.ItemType ?? column.Type;

    private static Func<Neighbor[]> Neighbors(Func<int[]> rows, Func<float[]> distances) =>
        () => [.. rows().Zip(distances(), (row, distance) => new Neighbor(row, distance))];

    private static Func<float[]> Scalar(DataViewRow row, DataViewSchema.Column column, bool isProbability)
    {
        var getter = row.GetGetter<float>(column);
        return () =>
        {
            float value = 0;
            getter(ref value);
            return isProbability ? [1 - value, value] : [value];
        };
    }
}
