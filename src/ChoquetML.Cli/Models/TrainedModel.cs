using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>A fitted pipeline, split where the feature vector is ready.</summary>
/// <param name="Inputs">What the pipeline reads.</param>
/// <param name="Featurizer">The steps that make the feature vector.</param>
/// <param name="Knn">The model.</param>
internal sealed record TrainedModel(ModelInputs Inputs, TransformerChain<ITransformer> Featurizer, ChoquetKnnTransformer Knn)
{
    public ChoquetKnnModelParameters Parameters => Knn.Model;

    /// <summary>What the trainer warned of, approximations included; empty for a loaded model.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Approximations => Parameters.Approximations;

    /// <summary>The name of each of the model's features, all different.</summary>
    public IReadOnlyList<string> FeatureNames =>
        Inputs.IsFromTool
            ? Inputs.File.FeatureNames
            : Input.ColumnNames.Complete(
                [.. Parameters.Features.Select(feature => feature.Name)],
                Parameters.Features.Count,
                (_, _) => { }
            );

    public IEnumerable<Prediction> Predict(Table table, int[] rows, CancellationToken cancellation, bool withNeighbors = false)
    {
        var scored = Knn.WithOutputNeighbors(withNeighbors).Transform(Featurizer.Transform(Inputs.View(table, rows)));
        string[] outputs = withNeighbors ? ["Score", "NeighborRows", "NeighborDistances"] : ["Score"];
        using var cursor = scored.GetRowCursor(outputs.Select(name => scored.Schema[name]));
        var scores = Parameters.IsRegression ? ScalarReader(cursor, outputs[0]) : VectorReader<float>(cursor, outputs[0]);
        var (neighbors, distances) = withNeighbors
            ? (VectorReader<int>(cursor, outputs[1]), VectorReader<float>(cursor, outputs[2]))
            : (null, null);
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            yield return new Prediction(
                scores(),
                neighbors?.Invoke().Zip(distances!(), (row, distance) => new Neighbor(row, distance)).ToArray()
            );
        }
    }

    /// <summary>One row's feature vector, as the trainer sees it.</summary>
    public float[] VectorOf(Table table, int row)
    {
        var features = Featurizer.Transform(Inputs.View(table, [row]));
        using var cursor = features.GetRowCursor([features.Schema[Knn.FeatureColumnName]]);
        var read = VectorReader<float>(cursor, Knn.FeatureColumnName);
        cursor.MoveNext();
        return read();
    }

    private static Func<float[]> ScalarReader(DataViewRow row, string name)
    {
        var getter = row.GetGetter<float>(row.Schema[name]);
        return () =>
        {
            float value = 0;
            getter(ref value);
            return [value];
        };
    }

    private static Func<T[]> VectorReader<T>(DataViewRow row, string name)
    {
        var getter = row.GetGetter<VBuffer<T>>(row.Schema[name]);
        var vector = default(VBuffer<T>);
        return () =>
        {
            getter(ref vector);
            var values = new T[vector.Length];
            vector.CopyTo(values);
            return values;
        };
    }
}
