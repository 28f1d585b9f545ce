using ChoquetML.Features;
using ChoquetML.Tasks;
using Microsoft.ML;

namespace ChoquetML.Cli.Models;

/// <summary>A fitted model, the columns that it reads, and the types in which a program gives it those columns.</summary>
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

    /// <summary>The model with only these outputs besides its scores, whichever it was saved with.</summary>
    public TrainedModel WithOutputs(
        bool neighbors = false,
        double? coverage = null,
        bool eachClass = true,
        bool novelty = false,
        bool pushes = false,
        bool probabilities = false
    )
    {
        var knn = Knn.WithOutputNeighbors(neighbors)
            .WithCoverage(coverage)
            .WithCoverEachClass(eachClass)
            .WithOutputNovelty(novelty)
            .WithOutputFeatureContributions(pushes)
            .WithOutputProbabilities(probabilities && Parameters.ClassNames.Count > 0);
        return this with { Knn = knn };
    }

    public IEnumerable<RowPrediction> Predict(Table table, CancellationToken cancellation)
    {
        var columns = new ColumnFolding(Parameters.Features);
        foreach (var prediction in ScoringMapper.Predictions(Knn, Featurize(table)))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return RowPrediction.Of(prediction, Knn, columns);
        }
    }

    public IEnumerable<PredictionExplanation> Explain(Table table)
    {
        var features = Featurize(table);
        return TableCatalog.Explain(Parameters.Contents, features, features.Schema[Knn.FeatureColumnName]);
    }

    /// <summary>Reads a later file's labels. A program's steps may have turned numbers into classes, and an update may have added some.</summary>
    /// <param name="named">The label's column, for a model that does not know it.</param>
    public LabelEncoder? LabelEncoderFor(string? named)
    {
        var own = Schema.Label;
        bool suits = IsBinary ? own?.Kind == LabelKind.TrueOrFalse : Parameters.IsRegression && own?.Kind == LabelKind.Number;
        return suits ? own
            : (own?.Name ?? named) is { } name ? SavedPipeline.LabelFor(Parameters, name, own?.Missing ?? MissingWords.Default)
            : null;
    }
}

/// <summary>A feature of a model whose columns the tool knows: a column of the file, or one part of a date, a time or a text.</summary>
/// <remarks>Plain numbers, categories and words have no conversion.</remarks>
internal sealed record ModelFeature(string Name, string Column, ColumnConversion? Conversion, IReadOnlyList<string> Categories)
{
    public static ModelFeature[] AllOf(TrainedModel model)
    {
        var taken = model.Parameters.Features;
        IEnumerable<ModelFeature> PartsOf(ColumnEncoder column)
        {
            if (column is TextEncoder)
            {
                var parts = taken.Where(feature => feature.ColumnName == column.Name);
                return parts.Select(part => new ModelFeature(part.Name, column.Name, null, part.Categories));
            }

            var conversions = column is ValueEncoder values && !values.IsPlainIn(model.Input) ? values.Conversions : null;
            ModelFeature Of(ColumnEncoder part, int place) =>
                new(part.Name, column.Name, conversions?[place], (part as CategoryEncoder)?.Categories ?? []);
            return column.AfterConversion().Select(Of);
        }

        // The trainer may have passed over some of them.
        ModelFeature[] all = [.. model.Schema.Encoders.SelectMany(PartsOf)];
        return all.Length == taken.Count
            ? all
            : [.. all.IntersectBy(taken.Select(feature => feature.Name), feature => feature.Name)];
    }
}
