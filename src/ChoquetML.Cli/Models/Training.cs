using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Fits the tool's pipeline: <c>FeaturizeTable</c> and the trainer.</summary>
internal static class Training
{
    private const string LabelColumn = "Label";
    private const string FeatureColumn = "Features";
    private const string GroupColumn = "Group";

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
        table = settings.IsAuto ? table : table.WithoutWords();
        table = table with
        {
            Features = [.. table.Features.Where(column => column is not TextColumn || !Array.TrueForAll(rows, column.IsMissing))],
        };
        if (table.Features.Count == 0)
        {
            throw new BadDataException($"{table.Name}: the training rows have no feature values. Add rows, or use more folds.");
        }

        var inputs = ModelInputs.Of(TableSchema.Of(table), []);
        var label = table.Label is null ? null : ViewColumn.OfLabel(table.Label.Name, table.Label);
        var groups = GroupsOf(table, inputs);
        var ids = IdsOf(table, inputs);
        var weights = WeightsOf(table, inputs);
        settings = settings with
        {
            IdName = table.Ids is null ? null : SavedName(table.Ids.Name),
            WeightName = table.Weights is null ? null : SavedName(table.Weights.Name),
        };
        var ml = new MLContext(settings.Seed);
        var trainer = settings.CreateTrainer(
            ml,
            label is null ? null : LabelColumn,
            groups?.Name,
            table.IsRegression,
            progress,
            cancellation
        );
        var data = inputs.View(table, rows, [.. new[] { label, groups, ids, weights }.OfType<ViewColumn>()]);
        var options = FeaturizerOptions(table);
        options.GroupColumnName = groups?.Name;
        options.IdColumnName = ids?.Name;
        options.IgnoredColumns = weights is null ? [] : [weights.Name];
        options.KeepIdleCycles = settings.IsAuto;
        options.CancellationToken = cancellation;
        var featurizer = ml.Transforms.FeaturizeTable(options).Fit(data);
        var features = Renamed(Renamed(featurizer.Transform(data), ids, settings.IdName), weights, settings.WeightName);
        var knn = Guard(table, () => trainer.Fit(features), cancellation);
        knn = settings.Threshold is { } threshold ? knn.WithThreshold((float)threshold, settings.Positive!) : knn;
        inputs = inputs with { Features = ModelFeature.AllOf(featurizer, inputs.File.Features, knn.Model) };
        return new TrainedModel(inputs, new(featurizer), knn) { Warnings = FitWarnings.Describe(knn.Model.Warnings, rows) };
    }

    /// <summary>A model with all rows of a table added.</summary>
    public static TrainedModel AddRows(TrainedModel model, Table table, CancellationToken cancellation)
    {
        var label = table.Label is null ? null : ViewColumn.OfLabel(model.Inputs.Unused("AddedLabel"), table.Label);
        var groups = GroupsOf(table, model.Inputs);
        var ids = IdsOf(table, model.Inputs);
        var weights = WeightsOf(table, model.Inputs);
        int[] rows = model.IsBinary ? table.LabelledRows() : table.AllRows();
        ViewColumn[] outcomes =
        [
            .. new[]
            {
                model.IsBinary ? ViewColumn.OfTruth(label!.Name, (TextColumn)table.Label!) : label,
                groups,
                ids,
                weights,
            }.OfType<ViewColumn>(),
        ];
        var features = model.Featurizer.Transform(model.Inputs.View(table, rows, outcomes));

        // A program's pipeline may have columns for training that the file does not fill.
        var selection = new MLContext().Transforms.SelectColumns([
            model.Knn.FeatureColumnName,
            .. outcomes.Select(column => column.Name),
        ]);
        var added = Renamed(selection.Fit(features).Transform(features), ids, model.Parameters.IdColumnName);
        added = Renamed(added, weights, model.WeightName);
        var knn = Guard(table, () => model.Knn.WithRows(added, label?.Name), cancellation);
        return model with { Knn = knn };
    }

    /// <summary>What a model calls a file's id or weight column: the same, unless the pipeline has a column of that name.</summary>
    public static string SavedName(string name) => name is LabelColumn or FeatureColumn ? name + "_" : name;

    private static ViewColumn? IdsOf(Table table, ModelInputs inputs) =>
        table.Ids is null ? null : ViewColumn.OfIds(inputs.Unused("RowId"), table.Ids);

    private static ViewColumn? WeightsOf(Table table, ModelInputs inputs) =>
        table.Weights is null ? null : new(inputs.Unused("RowWeight"), NumberDataViewType.Single, null, [table.Weights]);

    // Ids and weights pass the featurizer under a name that it has no use for.
    private static IDataView Renamed(IDataView features, ViewColumn? column, string? name) =>
        column is null ? features : new MLContext().Transforms.CopyColumns(name, column.Name).Fit(features).Transform(features);

    private static ViewColumn? GroupsOf(Table table, ModelInputs inputs) =>
        table.Groups is null
            ? null
            : ViewColumn.OfGroups(
                inputs.Unused(table.Ids?.Name == GroupColumn || table.Weights?.Name == GroupColumn ? "RowGroup" : GroupColumn),
                table.Groups
            );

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

    // The kinds were decided from the whole file. Only the categories, the words and the parts of dates are left to the training rows.
    private static TableFeaturizingEstimator.Options FeaturizerOptions(Table table)
    {
        var numbers = table.Features.OfType<NumberColumn>().ToLookup(column => column.Format is null);
        var texts = table.Features.OfType<TextColumn>().ToLookup(column => column.HasWords, column => column.Name);
        return new()
        {
            LabelColumnName = table.Label?.Name,
            CategoricalColumns = [.. texts[false]],
            TextColumns = [.. texts[true]],
            NumericColumns = [.. numbers[true].Select(column => column.Name)],
            Formats = numbers[false]
                .Append(table.Label)
                .OfType<NumberColumn>()
                .ToDictionary(column => column.Name, column => (column.Format ?? new()) with { RefusesFractions = false }),
            MissingWords = table.Missing.Added,
            NotMissingWords = table.Missing.Removed,
        };
    }
}
