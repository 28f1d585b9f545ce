using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Fits the tool's pipeline: <c>FeaturizeTable</c> and the trainer.</summary>
internal static class Training
{
    private const string LabelColumn = "Label";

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
        table = table with
        {
            Features = [.. table.Features.Where(column => column is not TextColumn || !Array.TrueForAll(rows, column.IsMissing))],
        };
        if (table.Features.Count == 0)
        {
            throw new BadDataException($"{table.Name}: the training rows have no feature values. Add rows, or use more folds.");
        }

        var inputs = ModelInputs.Of(TableSchema.Of(table), []);
        var label = ViewColumn.OfLabel(table.Label!.Name, table.Label);
        var groups = GroupsOf(table, inputs);
        var ml = new MLContext(settings.Seed);
        var trainer = settings.CreateTrainer(ml, LabelColumn, groups?.Name, table.IsRegression, progress, cancellation);
        var data = inputs.View(table, rows, groups is null ? [label] : [label, groups]);
        var options = FeaturizerOptions(table);
        options.GroupColumnName = groups?.Name;
        options.KeepIdleCycles = settings.IsAuto;
        options.CancellationToken = cancellation;
        var featurizer = ml.Transforms.FeaturizeTable(options).Fit(data);
        var knn = Guard(table, () => trainer.Fit(featurizer.Transform(data)), cancellation);
        inputs = inputs with { Features = ModelFeature.AllOf(featurizer, inputs.File.Features) };
        return new TrainedModel(inputs, new(featurizer), knn) { Warnings = FitWarnings.Describe(knn.Model.Warnings, rows) };
    }

    /// <summary>A model with all rows of a table added, and what that warned of.</summary>
    public static TrainedModel AddRows(TrainedModel model, Table table, CancellationToken cancellation)
    {
        var label = ViewColumn.OfLabel(model.Inputs.Unused("AddedLabel"), table.Label!);
        var groups = GroupsOf(table, model.Inputs);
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

    private static ViewColumn? GroupsOf(Table table, ModelInputs inputs) =>
        table.Groups is null ? null : ViewColumn.OfGroups(inputs.Unused("Group"), table.Groups);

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

    // The kinds were decided from the whole file. Only the categories and the parts of dates are left to the training rows.
    private static TableFeaturizingEstimator.Options FeaturizerOptions(Table table)
    {
        var numbers = table.Features.OfType<NumberColumn>().ToLookup(column => column.Format is null);
        return new()
        {
            LabelColumnName = table.Label!.Name,
            CategoricalColumns = [.. table.Features.OfType<TextColumn>().Select(column => column.Name)],
            NumericColumns = [.. numbers[true].Select(column => column.Name)],
            Formats = numbers[false]
                .Append(table.Label)
                .OfType<NumberColumn>()
                .ToDictionary(column => column.Name, column => column.Format ?? new()),
            MissingWords = table.Missing.Added,
            NotMissingWords = table.Missing.Removed,
        };
    }
}
