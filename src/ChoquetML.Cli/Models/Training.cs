using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Fits the tool's pipeline: one-hot encoding, concatenation and the trainer.</summary>
/// <remarks>
/// The label reaches the trainer as a ready key column, so the pipeline has no step that needs a label when it predicts.
/// </remarks>
internal static class Training
{
    private const string FeatureVector = "Features";
    private const int MostCategories = 10_000;

    /// <summary>
    /// Fits everything on the given rows alone. Rows without a label are skipped, but count in neighbours' row numbers.
    /// </summary>
    public static TrainedModel Fit(
        Table table,
        int[] rows,
        ModelSettings settings,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        table = table with { Features = [.. table.Features.Select(column => ForRows(column, rows)).OfType<Column>()] };
        if (table.Features.Count == 0)
        {
            throw new BadDataException($"{table.Name}: the training rows have no feature values. Add rows, or use more folds.");
        }

        var inputs = ModelInputs.Of(TableSchema.Of(table), FeaturePlan.Of(table, rows, keepsIdleCycles: settings.IsAuto));
        var (label, groups) = OutcomesOf(table, inputs);
        var ml = new MLContext(settings.Seed);
        var trainer = settings.CreateTrainer(ml, label.Name, groups?.Name, table.IsRegression, progress, cancellation);
        var data = inputs.View(table, rows, groups is null ? [label] : [label, groups]);
        var featurizer = FitFeaturizer(ml, inputs.Features, data);
        var knn = Guard(table, () => trainer.Fit(MappedView.Of(featurizer, data)), cancellation);
        return new TrainedModel(inputs, featurizer, knn) { Warnings = FitWarnings.Describe(knn.Model.Warnings, rows) };
    }

    /// <summary>A model with all rows of a table added, and what that warned of.</summary>
    public static TrainedModel AddRows(TrainedModel model, Table table, CancellationToken cancellation)
    {
        var (label, groups) = OutcomesOf(table, model.Inputs);
        bool isBinary = model.Knn.Threshold is not null;
        int[] rows = isBinary ? table.LabelledRows() : table.AllRows();
        ViewColumn[] outcomes =
        [
            isBinary ? ViewColumn.OfTruth(label.Name, (TextColumn)table.Label!) : label,
            .. groups is null ? [] : new[] { groups },
        ];
        var features = model.Featurizer.Transform(model.Inputs.View(table, rows, outcomes));

        // A program's pipeline may have columns for training that the file does not fill.
        var selection = new MLContext().Transforms.SelectColumns([
            model.Knn.FeatureColumnName,
            .. outcomes.Select(column => column.Name),
        ]);
        var knn = Guard(table, () => model.Knn.WithRows(selection.Fit(features).Transform(features), label.Name), cancellation);
        return model with { Knn = knn, Warnings = FitWarnings.Describe(knn.Model.Warnings.Except(model.Parameters.Warnings)) };
    }

    private static (ViewColumn Label, ViewColumn? Groups) OutcomesOf(Table table, ModelInputs inputs)
    {
        var names = inputs.Pipeline.Select(column => column.Name).ToHashSet();
        var label = ViewColumn.OfLabel(FeaturePlan.Unused(inputs.IsFromTool ? "Label" : "AddedLabel", names), table.Label!);
        return (label, table.Groups is null ? null : ViewColumn.OfGroups(FeaturePlan.Unused("Group", names), table.Groups));
    }

    private static ChoquetKnnTransformer Guard(Table table, Func<ChoquetKnnTransformer> learn, CancellationToken cancellation)
    {
        try
        {
            return learn();
        }
        catch (Exception error)
            when (error is InvalidOperationException or ArgumentException or NotSupportedException
                && !cancellation.IsCancellationRequested
            )
        {
            throw new BadDataException($"{table.Name}: {error.GetBaseException().Message}", error);
        }
    }

    private static TransformerChain<ITransformer> FitFeaturizer(
        MLContext ml,
        IReadOnlyList<ModelFeature> features,
        IDataView data
    )
    {
        InputOutputColumnPair[] texts =
        [
            .. features.Where(feature => feature.IsText).Select(feature => new InputOutputColumnPair(feature.Name)),
        ];
        var concatenation = ml.Transforms.Concatenate(FeatureVector, [.. features.Select(feature => feature.Name)]);
        if (texts.Length == 0)
        {
            return new(concatenation.Fit(data));
        }

        var encoding = ml
            .Transforms.Categorical.OneHotEncoding(
                texts,
                keyOrdinality: Microsoft.ML.Transforms.ValueToKeyMappingEstimator.KeyOrdinality.ByValue
            )
            .Fit(data);
        return new(encoding, concatenation.Fit(encoding.Transform(data)));
    }

    // One-hot encoding cannot be fitted to a column that is empty in these rows, and takes a slot for each category.
    private static Column? ForRows(Column column, int[] rows) =>
        column is not TextColumn texts ? column
        : Array.TrueForAll(rows, texts.IsMissing) ? null
        : texts.Categories.Count > MostCategories ? WithCommonest(texts, rows)
        : texts;

    private static TextColumn WithCommonest(TextColumn texts, int[] rows)
    {
        var kept = rows.Where(row => !texts.IsMissing(row))
            .CountBy(row => texts.Codes[row])
            .OrderByDescending(category => category.Value)
            .ThenBy(category => category.Key)
            .Take(MostCategories)
            .Select(category => category.Key)
            .ToHashSet();
        return new(
            texts.Name,
            texts.Position,
            Array.ConvertAll(texts.Codes, code => kept.Contains(code) ? code : -1),
            texts.Categories
        );
    }
}
