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
        // One-hot encoding cannot be fitted to a column that is empty in these rows.
        table = table with
        {
            Features = [.. table.Features.Where(column => column is NumberColumn || !Array.TrueForAll(rows, column.IsMissing))],
        };
        if (table.Features.Count == 0)
        {
            throw new BadDataException($"{table.Name}: the training rows have no feature values. Add rows, or use more folds.");
        }

        var label = ViewColumn.OfLabel(UnusedName(table, "Label"), table.Label!);
        var groups = table.Groups is null ? null : ViewColumn.OfGroups(UnusedName(table, "Group"), table.Groups);
        var ml = new MLContext(settings.Seed);
        var trainer = settings.CreateTrainer(ml, label.Name, groups?.Name, table.IsRegression, progress, cancellation);
        var inputs = ModelInputs.Of(TableSchema.Of(table));
        var data = inputs.View(table, rows, groups is null ? [label] : [label, groups]);
        var featurizer = FitFeaturizer(ml, table, data);
        try
        {
            var knn = trainer.Fit(featurizer.Transform(data));
            return new TrainedModel(inputs, featurizer, knn) { Warnings = FitWarnings.Describe(knn.Model.Warnings, rows) };
        }
        catch (Exception error)
            when (error is InvalidOperationException or ArgumentException or NotSupportedException
                && !cancellation.IsCancellationRequested
            )
        {
            throw new BadDataException($"{table.Name}: {error.GetBaseException().Message}", error);
        }
    }

    private static TransformerChain<ITransformer> FitFeaturizer(MLContext ml, Table table, IDataView data)
    {
        InputOutputColumnPair[] texts =
        [
            .. table.Features.OfType<TextColumn>().Select(column => new InputOutputColumnPair(column.Name)),
        ];
        var concatenation = ml.Transforms.Concatenate(FeatureVector, [.. table.Features.Select(column => column.Name)]);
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

    private static string UnusedName(Table table, string wanted) =>
        table.Features.Any(column => column.Name == wanted) ? UnusedName(table, wanted + "_") : wanted;
}
