using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>A fitted pipeline, split where the feature vector is ready.</summary>
/// <param name="Inputs">What the pipeline reads.</param>
/// <param name="Featurizer">The steps that make the feature vector, after any that the tool does itself as it reads a file.</param>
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
            ? [.. Inputs.Features.Select(feature => feature.Name)]
            : Input.ColumnNames.Complete(
                [.. Parameters.Features.Select(feature => feature.Name)],
                Parameters.Features.Count,
                (_, _) => { }
            );

    public IEnumerable<Prediction> Predict(Table table, int[] rows, CancellationToken cancellation, bool withNeighbors = false)
    {
        var features = Featurizer.Transform(Inputs.View(table, rows));
        var scored = Knn.WithOutputNeighbors(withNeighbors).Transform(features);
        var columns = RowReaders.PredictionColumns([.. scored.Schema.Skip(features.Schema.Count)], withNeighbors);
        using var cursor = scored.GetRowCursor(columns);
        var read = RowReaders.Prediction(cursor, columns, Knn.Threshold);
        while (Next(table, cursor, read) is { } prediction)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return prediction;
        }
    }

    /// <summary>One row's feature vector, as the trainer sees it.</summary>
    public float[] VectorOf(Table table, int row)
    {
        var features = Featurizer.Transform(Inputs.View(table, [row]));
        var vector = features.Schema[Knn.FeatureColumnName];
        using var cursor = features.GetRowCursor([vector]);
        var read = RowReaders.Vector<float>(cursor, vector);
        cursor.MoveNext();
        return read();
    }

    private static Prediction? Next(Table table, DataViewRowCursor cursor, Func<Prediction> read)
    {
        try
        {
            return cursor.MoveNext() ? read() : null;
        }
        catch (Exception error) when (error.GetBaseException() is FormatException cause)
        {
            // In a program's pipeline, it is a step that reads the cells.
            throw new BadDataException($"{table.Name}: {cause.Message}", error);
        }
    }
}
