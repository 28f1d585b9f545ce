using ChoquetML.Featurization;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Fits the tool's pipeline, <c>FeaturizeTable</c> and the trainer, and adds rows to it.</summary>
internal static class Training
{
    /// <summary>Fits on all rows. Those without a label are skipped, but count in neighbours' row numbers.</summary>
    /// <remarks>If the table is a part of a file, <c>rowsInFile</c> lets warnings name the file's rows.</remarks>
    public static TrainedModel Fit(
        Dataset data,
        ModelSettings settings,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation,
        int[]? rowsInFile = null
    )
    {
        var trainer = settings.TrainerFor(data, progress, cancellation);
        var features = new TableFeaturizingTransformer(data.Schema, []).Transform(data.Table);
        var knn = Guard(data, () => trainer.Fit(features), cancellation);
        knn = settings.Threshold is { } threshold ? knn.WithThreshold((float)threshold, settings.Positive!) : knn;
        var input = new DataViewSchema.Builder();
        foreach (var column in data.Schema.Encoders)
        {
            bool isPlain = column is ValueEncoder values && values.IsPlainIn(data.Table.Schema);
            input.AddColumn(column.Name, isPlain ? NumberDataViewType.Single : TextDataViewType.Instance);
        }

        string[] warnings = FitWarnings.Describe(knn.Model.Warnings, rowsInFile ?? data.AllRows());
        return new TrainedModel(data.Schema, input.ToSchema(), knn) { Warnings = warnings };
    }

    /// <summary>Fits on some rows alone. Only the kinds of the columns come from the whole table.</summary>
    public static TrainedModel FitOn(
        Dataset data,
        int[] rows,
        ModelSettings settings,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        var table = data.Table.Take(rows);
        var options = new TableFeaturizingEstimator.Options
        {
            KeepWords = settings.IsAuto,
            KeepIdleCycles = settings.IsAuto,
            CancellationToken = cancellation,
        };
        var part = data with { Table = table, Schema = EncoderChooser.Refit(data.Schema, table, new(options)) };
        return Fit(part, settings, progress, cancellation, rows);
    }

    /// <summary>A model with the rows of a table added, with their ids and weights if the model has such columns.</summary>
    public static TrainedModel AddRows(
        TrainedModel model,
        Dataset data,
        string[]? ids,
        double[]? weights,
        CancellationToken cancellation
    )
    {
        const string Label = "AddedLabel";
        int[] rows = model.IsBinary ? data.LabelledRows() : data.AllRows();
        Func<DataViewRow, Func<T>> ByRow<T>(Func<int, T> valueAt) => row => () => valueAt(rows[row.Position]);
        DerivedColumn Texts(string name, Func<int, string> textAt) => DerivedColumn.OfTexts(name, [], ByRow(textAt));
        DerivedColumn Numbers(string name, Func<int, double> numberAt) => DerivedColumn.OfNumbers(name, [], ByRow(numberAt));
        DerivedColumn Truths(Func<int, bool> truthAt) =>
            DerivedColumn.Of(Label, BooleanDataViewType.Instance, [], ByRow(truthAt));
        var origin = model.Parameters.Contents.Origin;
        DerivedColumn?[] columns =
        [
            data.Label switch
            {
                NumberLabels numbers => Numbers(Label, row => numbers.Values[row]),
                CategoryLabels truths when model.IsBinary => Truths(row => bool.Parse(truths[row])),
                CategoryLabels classes => Texts(Label, row => classes[row]),
                _ => null,
            },
            data.Groups is null || origin.Group is null ? null : Texts(origin.Group, row => data.Groups[row]),
            ids is null ? null : Texts(model.Parameters.IdColumnName!, row => ids[row]),
            weights is null ? null : Numbers(origin.Weight!, row => weights[row]),
        ];
        var added = columns.OfType<DerivedColumn>().ToList();
        var features = model.Featurize(data.Table.Take(rows));
        features = new AppendingMapper(features.Schema, added).Over(features);

        // A program's pipeline may have columns for training that the file does not fill.
        string[] filled = [model.Knn.FeatureColumnName, .. added.Select(column => column.Name).Distinct()];
        bool keepsCells = model.Knn.Settings.Featurizer is not null;
        features = keepsCells ? features : new MLContext().Transforms.SelectColumns(filled).Fit(features).Transform(features);
        return model with { Knn = Guard(data, () => model.Knn.WithRows(features, Label), cancellation) };
    }

    private static ChoquetKnnTransformer Guard(Dataset table, Func<ChoquetKnnTransformer> learn, CancellationToken cancellation)
    {
        static bool IsRefusal(Exception error) =>
            error is InvalidOperationException or ArgumentException or NotSupportedException;
        try
        {
            return learn();
        }
        catch (Exception error) when (IsRefusal(error) && !cancellation.IsCancellationRequested)
        {
            throw new BadDataException($"{table.Name}: {error.GetBaseException().Message}", error);
        }
    }
}
