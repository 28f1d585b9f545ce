using ChoquetML.Cli.Input.Tables;
using ChoquetML.Tasks;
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

    /// <summary>What the trainer warned of; empty for a loaded model.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>For a loaded model, the whole pipeline and its input schema as the zip has them.</summary>
    public (ITransformer Pipeline, DataViewSchema Schema)? Saved { get; init; }

    public bool IsDetector => Parameters.AnomalyThreshold is not null;

    /// <summary>Whether a program trained it as a binary classifier. The tool's own classifiers are all multiclass.</summary>
    public bool IsBinary => Parameters.Contents.Task is BinaryTask;

    /// <summary>The column of example weights in training, if there was one.</summary>
    public string? WeightName => Parameters.Contents.Origin.Weight;

    public IReadOnlyList<string> Approximations => Parameters.Approximations;

    /// <summary>Where each of the model's features comes from; empty if the tool does not know. A trainer may pass some over.</summary>
    public IReadOnlyList<ModelFeature> Features =>
        Inputs.Features.Count == Parameters.Features.Count
            ? Inputs.Features
            : [.. Inputs.Features.IntersectBy(Parameters.Features.Select(feature => feature.Name), feature => feature.Name)];

    /// <summary>The name of each of the model's features, all different.</summary>
    public IReadOnlyList<string> FeatureNames
    {
        get
        {
            var used = new HashSet<string>();
            string Unused(string name) =>
                Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? name : $"{name}_{copy}").First(used.Add);

            return Inputs.KnowsColumns
                ? [.. Features.Select(feature => feature.Name)]
                : [.. Parameters.Features.Select(feature => Unused(feature.Name))];
        }
    }

    /// <summary>For each of the model's features, the column that it was made of.</summary>
    public IReadOnlyList<string> ColumnNames =>
        Inputs.KnowsColumns
            ? [.. Features.Select(feature => feature.Source.Name)]
            :
            [
                .. Parameters.Features.Zip(FeatureNames, (feature, name) =>
                    feature.ColumnName == feature.Name ? name : feature.ColumnName
                ),
            ];

    public IEnumerable<RowPrediction> Predict(Table table, int[] rows, CancellationToken cancellation, Extras extras = default)
    {
        var features = FeaturesOf(table, rows);
        var scored = extras.ApplyTo(Knn).Transform(features);
        DataViewSchema.Column[] columns = [.. scored.Schema.Skip(features.Schema.Count)];
        using var cursor = scored.GetRowCursor(columns);
        var read = RowReaders.Prediction(cursor, columns, extras, this);
        while (Next(table, cursor, read) is { } prediction)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return prediction;
        }
    }

    /// <summary>The rows' feature vectors, as the trainer sees them.</summary>
    public IEnumerable<float[]> VectorsOf(Table table, int[] rows)
    {
        var features = FeaturesOf(table, rows);
        var vector = features.Schema[Knn.FeatureColumnName];
        using var cursor = features.GetRowCursor([vector]);
        var read = RowReaders.Vector<float>(cursor, vector);
        while (cursor.MoveNext())
        {
            yield return read();
        }
    }

    public string ColumnOf(FeatureInfo feature) =>
        ColumnNames[Parameters.Features.Index().First(each => each.Item == feature).Index];

    // A program's steps may ask whether columns that the file does not fill are active.
    private IDataView FeaturesOf(Table table, int[] rows) =>
        Inputs.KnowsColumns
            ? MappedView.Of(Featurizer, Inputs.View(table, rows))
            : Featurizer.Transform(Inputs.View(table, rows));

    private static RowPrediction? Next(Table table, DataViewRowCursor cursor, Func<RowPrediction> read)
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
