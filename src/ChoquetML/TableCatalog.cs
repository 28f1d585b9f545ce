using System.Data.Common;
using ChoquetML;
using ChoquetML.Records;
using ChoquetML.Scoring;

namespace Microsoft.ML;

/// <summary>Loads a raw table, takes it to features, and explains the predictions for its rows.</summary>
public static class TableCatalog
{
    /// <summary>Reads objects into memory, with a column for each public property or field of a plain type. A null is missing.</summary>
    /// <remarks>
    /// Plain types are numbers, text, Booleans, enums, <see cref="Guid"/>, dates and times. An array of floats or doubles is a column
    /// for each of its numbers. Other members, such as navigation properties, are left out.
    /// </remarks>
    /// <param name="catalog">The data operations.</param>
    /// <param name="rows">Entities, records, anonymous objects or dictionaries. They are enumerated once.</param>
    public static IDataView LoadTable<T>(this DataOperationsCatalog catalog, IEnumerable<T> rows)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(rows);
        return RecordTable.Of(
            rows.Select(row => Fields.Of(row ?? throw new ArgumentException("A row is null.", nameof(rows)), typeof(T)))
        );
    }

    /// <summary>Reads the rest of a query's result into memory. A NULL is missing, and columns of binary data are left out.</summary>
    /// <param name="catalog">The data operations.</param>
    /// <param name="reader">An open reader. It is not closed.</param>
    public static IDataView LoadTable(this DataOperationsCatalog catalog, DbDataReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        string[] names =
        [
            .. Enumerable
                .Range(0, reader.FieldCount)
                .Select(place => reader.GetName(place) is [_, ..] name ? name : ColumnMatch.NameAt(place)),
        ];
        return RecordTable.Of(
            reader
                .Cast<DbDataRecord>()
                .Select(row => names.Select((name, place) => (name, row.IsDBNull(place) ? null : row[place])))
        );
    }

    /// <summary>Decides what each column is, and makes <c>Features</c> and <c>Label</c> of them. Ids are left out.</summary>
    /// <param name="catalog">The transforms.</param>
    /// <param name="labelColumnName">The column to predict. By default the one called <c>Label</c>, if there is one.</param>
    /// <param name="labelKind">What to write to <c>Label</c>, if the column's type does not suit the trainer.</param>
    public static TableFeaturizingEstimator FeaturizeTable(
        this TransformsCatalog catalog,
        string? labelColumnName = null,
        LabelKind labelKind = LabelKind.FromType
    ) =>
        catalog.FeaturizeTable(
            new TableFeaturizingEstimator.Options { LabelColumnName = labelColumnName, LabelKind = labelKind }
        );

    /// <summary>Makes <c>Features</c> and <c>Label</c> of a table, and guesses only what the options leave open.</summary>
    /// <param name="catalog">The transforms.</param>
    /// <param name="options">The settings, which are checked and copied.</param>
    public static TableFeaturizingEstimator FeaturizeTable(
        this TransformsCatalog catalog,
        TableFeaturizingEstimator.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options);

    /// <summary>The first fitted <c>FeaturizeTable</c> inside a transformer, however deeply its chains are nested.</summary>
    /// <exception cref="ArgumentException">The transformer has no such step.</exception>
    public static TableFeaturizingTransformer GetTableFeaturizer(this ITransformer transformer)
    {
        ArgumentNullException.ThrowIfNull(transformer);
        const string Absent = "The transformer has no FeaturizeTable step. Pass the whole fitted or loaded pipeline.";
        return Pipelines.StepsOf(transformer).OfType<TableFeaturizingTransformer>().FirstOrDefault()
            ?? throw new ArgumentException(Absent, nameof(transformer));
    }

    /// <summary>Predicts and explains each row, as it is enumerated.</summary>
    /// <param name="transformer">A whole pipeline with one Choquet model.</param>
    /// <param name="data">Rows as the pipeline takes them. One that cannot be scored throws an <see cref="ArgumentException"/>.</param>
    public static IEnumerable<PredictionExplanation> ExplainPredictions(this ITransformer transformer, IDataView data)
    {
        var (model, rows, features) = Featurize(transformer, data);
        return Explain(model, rows, rows.Schema[features]);
    }

    /// <inheritdoc cref="ChoquetKnnModelParameters.CheckBatch"/>
    /// <param name="transformer">A whole pipeline with one Choquet model.</param>
    /// <param name="data">Rows as the pipeline takes them. They need no label.</param>
    public static StrangeBatch? CheckBatch(this ITransformer transformer, IDataView data)
    {
        var (model, rows, features) = Featurize(transformer, data);
        var check = new BatchCheck(model);
        check.Add(rows, features);
        return check.Run();
    }

    internal static IEnumerable<PredictionExplanation> Explain(
        ModelContents model,
        IDataView rows,
        DataViewSchema.Column features
    )
    {
        // The first column of a name has the cells as the user gave them.
        var names = model.Layout.Features.Select(feature => feature.ColumnName).ToHashSet();
        var readable = rows.Schema.Where(column => names.Contains(column.Name) && CellReader.CanRead(column.Type));
        var raw = readable.DistinctBy(column => column.Name).ToList();
        using var cursor = rows.OpenCursor([features, .. raw, .. model.IdColumnsIn(rows.Schema)]);
        var readId = model.IdReaderOf(cursor);
        var vector = new DenseReader(cursor, features);
        var cells = raw.ToDictionary(column => column.Name, column => new ColumnSource(column).Texts(cursor));
        while (cursor.MoveNext())
        {
            float[] values = model.ValuesOf(vector.Read(), "data");
            yield return PredictionExplanation.Of(
                model.For(values, readId?.Invoke()),
                values,
                cells.ToDictionary(cell => cell.Key, cell => cell.Value())
            );
        }
    }

    private static (ModelContents Model, IDataView Rows, string Features) Featurize(ITransformer transformer, IDataView data)
    {
        ArgumentNullException.ThrowIfNull(data);
        var model = transformer.GetChoquetKnnModel().Contents;
        var stepsBefore = Pipelines.ScoringStepsOf(transformer).TakeWhile(step => step is not ChoquetKnnTransformer);
        var rows = new TransformerChain<ITransformer>([.. stepsBefore]).Transform(data);
        string features = transformer.GetChoquetKnnTransformers()[0].FeatureColumnName;
        ColumnErrors.RequireFeatures(rows.Schema, features, model.Layout.SlotCount);
        return (model, rows, features);
    }
}
