using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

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

        string labelName = "Label";
        while (table.Features.Any(column => column.Name == labelName))
        {
            labelName += "_";
        }

        var (ml, warnings) = (new MLContext(settings.Seed), new List<string>());
        ml.Log += (_, entry) => Collect(entry, warnings);
        var trainer = settings.CreateTrainer(ml, labelName, table.IsRegression, progress, cancellation);
        var inputs = ModelInputs.Of(TableSchema.Of(table));
        var data = inputs.View(table, rows, labelName);
        var featurizer = FitFeaturizer(ml, table, data);
        try
        {
            return new TrainedModel(inputs, featurizer, trainer.Fit(featurizer.Transform(data))) { Warnings = warnings };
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

    private static void Collect(LoggingEventArgs entry, List<string> warnings)
    {
        // Missing values were counted when the file was read, with their columns' names.
        if (
            entry.Kind == ChannelMessageKind.Warning
            && !entry.RawMessage.StartsWith("Missing feature values", StringComparison.Ordinal)
            && !entry.RawMessage.StartsWith("Rows skipped", StringComparison.Ordinal)
        )
        {
            lock (warnings)
            {
                warnings.Add(entry.RawMessage.Trim());
            }
        }
    }
}
