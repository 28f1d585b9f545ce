using ChoquetML.Features;
using ChoquetML.Schemas;
using ChoquetML.Scoring;
using ChoquetML.Tables;
using ChoquetML.Tasks;
using Microsoft.ML;

namespace ChoquetML.Cli.Models;

/// <summary>A fitted model, and what makes its features of a table.</summary>
/// <param name="Schema">The columns that it reads.</param>
/// <param name="Input">The types in which a program gives it those columns.</param>
/// <param name="Knn">The model.</param>
internal sealed record TrainedModel(TableSchema Schema, DataViewSchema Input, ChoquetKnnTransformer Knn)
{
    public ChoquetKnnModelParameters Parameters => Knn.Model;

    /// <summary>What the trainer warned of; empty for a loaded model.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>For a loaded model, the whole pipeline as the zip has it.</summary>
    public ITransformer? Saved { get; init; }

    /// <summary>The steps that make the features, unless the schema alone does.</summary>
    public ProgramSteps? Program { get; init; }

    public bool KnowsColumns => Program is null;

    public bool IsDetector => Parameters.AnomalyThreshold is not null;

    /// <summary>Whether a program trained it as a binary classifier. The tool's own classifiers are all multiclass.</summary>
    public bool IsBinary => Parameters.Contents.Task is BinaryTask;

    public IReadOnlyList<string> Approximations => Parameters.Approximations;

    /// <summary>Where each of the model's features comes from; empty if the tool does not know.</summary>
    public IReadOnlyList<ModelFeature> Features => field ??= KnowsColumns ? ModelFeature.AllOf(this) : [];

    /// <summary>The name of each of the model's features, all different.</summary>
    public IReadOnlyList<string> FeatureNames
    {
        get
        {
            var used = new HashSet<string>();
            string Unused(string name) =>
                Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? name : $"{name}_{copy}").First(used.Add);
            return KnowsColumns
                ? [.. Features.Select(feature => feature.Name)]
                : [.. Parameters.Features.Select(feature => Unused(feature.Name))];
        }
    }

    public IDataView Featurize(Table table) =>
        Program?.Transform(table) ?? new TableFeaturizingTransformer(Schema, []).Transform(table);

    public IEnumerable<RowPrediction> Predict(Table table, CancellationToken cancellation, Extras extras = default)
    {
        var columns = new ColumnFolding(Parameters.Features);
        foreach (var prediction in ScoringMapper.Predictions(extras.ApplyTo(Knn), Featurize(table)))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return RowPrediction.Of(prediction, Parameters.Contents, extras, columns);
        }
    }

    /// <summary>The rows' feature vectors, as the trainer sees them.</summary>
    public IEnumerable<float[]> VectorsOf(Table table, int[] rows)
    {
        var features = Featurize(table.Take(rows));
        using var cursor = features.GetRowCursor([features.Schema[Knn.FeatureColumnName]]);
        var vector = new DenseReader(cursor, features.Schema[Knn.FeatureColumnName]);
        while (cursor.MoveNext())
        {
            yield return [.. vector.Read()];
        }
    }
}

/// <summary>A feature of a model whose columns the tool knows: a column of the file, or one part of a date, a time or a text.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Column">That column's name.</param>
/// <param name="Conversion">What turns its cells into the feature, unless they are plain numbers, categories or words.</param>
/// <param name="Categories">The category of each one-hot slot.</param>
internal sealed record ModelFeature(string Name, string Column, ColumnConversion? Conversion, IReadOnlyList<string> Categories)
{
    /// <summary>What a schema makes of each column but a text, be it passed over by the trainer or not.</summary>
    public static IEnumerable<ModelFeature> PartsOf(ColumnEncoder column, DataViewSchema input) =>
        column
            .AfterConversion()
            .Select(
                (part, place) =>
                    new ModelFeature(
                        part.Name,
                        column.Name,
                        column is ValueEncoder values && !values.IsPlainIn(input) ? values.Conversions[place] : null,
                        (part as CategoryEncoder)?.Categories ?? []
                    )
            );

    public static ModelFeature[] AllOf(TrainedModel model)
    {
        var taken = model.Parameters.Features;
        ModelFeature[] all =
        [
            .. model.Schema.Encoders.SelectMany(column =>
                column is TextEncoder
                    ? taken
                        .Where(feature => feature.ColumnName == column.Name)
                        .Select(feature => new ModelFeature(feature.Name, column.Name, null, feature.Categories))
                    : PartsOf(column, model.Input)
            ),
        ];
        return all.Length == taken.Count
            ? all
            : [.. all.IntersectBy(taken.Select(feature => feature.Name), feature => feature.Name)];
    }
}
