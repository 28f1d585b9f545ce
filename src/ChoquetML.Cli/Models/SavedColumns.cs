using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Keeps what the tool knows of its training file in a zip's input schema, and reads it back. See docs/model-format.md.</summary>
internal static class SavedColumns
{
    // Annotations of the saved input schema, and so part of the format. The positions match a file without a header.
    private const string Position = "ChoquetFilePosition";
    private const string Width = "ChoquetFileWidth";
    private const string LabelName = "ChoquetLabelName";
    private const string LabelPosition = "ChoquetLabelPosition";
    private const string Missing = "ChoquetMissingWords";
    private const string NotMissing = "ChoquetNotMissingWords";

    public static DataViewSchema Schema(TableSchema file)
    {
        var schema = new DataViewSchema.Builder();
        foreach (var (place, feature) in file.Features.Index())
        {
            var annotations = new DataViewSchema.Annotations.Builder();
            annotations.AddPrimitiveValue(Position, NumberDataViewType.Int32, feature.Position);
            if (place == 0)
            {
                annotations.AddPrimitiveValue(Width, NumberDataViewType.Int32, file.FileWidth);
                if (file.Label is { } label)
                {
                    annotations.AddPrimitiveValue(LabelName, TextDataViewType.Instance, label.Name.AsMemory());
                    annotations.AddPrimitiveValue(LabelPosition, NumberDataViewType.Int32, label.Position);
                }

                ViewColumn.AddTexts(annotations, Missing, file.Missing.Added);
                ViewColumn.AddTexts(annotations, NotMissing, file.Missing.Removed);
            }

            bool isPlainNumber = feature is { Categories: null, Format: null };
            schema.AddColumn(
                feature.Name,
                isPlainNumber ? NumberDataViewType.Single : TextDataViewType.Instance,
                annotations.ToAnnotations()
            );
        }

        return schema.ToSchema();
    }

    /// <summary>The inputs of a zip that the tool wrote, or that is a <c>FeaturizeTable</c> and a trainer; null for any other.</summary>
    /// <param name="saved">The zip's input schema.</param>
    /// <param name="steps">Its steps before the trainer's.</param>
    /// <param name="knn">The trainer's step.</param>
    public static ModelInputs? Read(DataViewSchema saved, ITransformer[] steps, ChoquetKnnTransformer knn) =>
        steps is [TableFeaturizingTransformer featurizer] && featurizer.Columns.All(column => column.Role != ColumnRole.Vector)
            ? OfFeaturizer(saved, featurizer, knn.Model)
        : Annotations.Has(saved[0], LabelName) ? OfStockSteps(saved, steps, knn)
        : null;

    private static ModelInputs OfFeaturizer(
        DataViewSchema saved,
        TableFeaturizingTransformer featurizer,
        ChoquetKnnModelParameters model
    )
    {
        bool isFromTool = Annotations.Has(saved[0], Width);
        bool HasWords(string name) => model.Features.Any(feature => feature.Kind == FeatureKind.Text && feature.Name == name);
        ColumnSchema SchemaOf((int Index, ColumnDecision Item) column)
        {
            var (place, decision) = column;
            var input = saved.GetColumnOrNull(decision.Name);
            bool isPlain =
                input?.Type == NumberDataViewType.Single && decision.Format is { Kind: ValueKind.Number, Unit: "", Origin: 0 };
            return new(
                decision.Name,
                isFromTool && input is { } known && Annotations.Has(known, Position)
                    ? Annotations.Value<int>(known, Position)
                    : place,
                decision.Format is not null ? null
                    : HasWords(decision.Name) ? []
                    : decision.Categories,
                isPlain ? null : decision.Format
            );
        }

        ColumnSchema[] columns = [.. featurizer.Columns.Index().Where(column => column.Item.SlotCount > 0).Select(SchemaOf)];
        var label = featurizer
            .Columns.Index()
            .Where(column => column.Item.Role == ColumnRole.Label)
            .Select(SchemaOf)
            .FirstOrDefault();
        var file = isFromTool
            ? FileOf(saved[0], columns, model, label?.Format)
            : new TableSchema(
                columns,
                label is null || model.IsRegression ? label : label with { Categories = model.ClassNames },
                featurizer.Columns.Count
            );
        return ModelInputs.Of(file with { ReadsRemainders = true }, ModelFeature.AllOf(featurizer, columns, model));
    }

    // Releases 1 and 2 wrote one-hot encoding and concatenation, after a step that converts units and dates.
    private static ModelInputs? OfStockSteps(DataViewSchema saved, ITransformer[] steps, ChoquetKnnTransformer knn)
    {
        var conversions = ((steps.FirstOrDefault() as ColumnConvertingTransformer)?.Conversions ?? []).ToLookup(conversion =>
            conversion.InputColumnName
        );

        // The last column of a name has a text's one-hot slots, unless it is the feature vector itself.
        var output = new TransformerChain<ITransformer>(steps).GetOutputSchema(saved);
        int vector = output[knn.FeatureColumnName].Index;
        var byName = output.Where(column => column.Index != vector).ToLookup(column => column.Name);
        string[] CategoriesOf(string name) => byName.Contains(name) ? Annotations.SlotNames(byName[name].Last()) : [];

        List<ModelFeature> features =
        [
            .. saved.SelectMany(column => FeaturesOf(column, [.. conversions[column.Name]], CategoriesOf)),
        ];
        return features.Count == knn.Model.Features.Count
            ? ModelInputs.Of(
                FileOf(saved[0], [.. features.Select(feature => feature.Source).Distinct()], knn.Model, labelFormat: null),
                features
            )
            : null;
    }

    private static IEnumerable<ModelFeature> FeaturesOf(
        DataViewSchema.Column column,
        ColumnConversion[] conversions,
        Func<string, string[]> categoriesOf
    )
    {
        var source = new ColumnSchema(column.Name, Annotations.Value<int>(column, Position), null);
        if (column.Type is not TextDataViewType)
        {
            return [new(source, null, [])];
        }

        if (conversions.Length == 0)
        {
            string[] categories = categoriesOf(column.Name);
            return [new(source with { Categories = categories }, null, categories)];
        }

        source = source with { Format = conversions[0].Format };
        return conversions.Select(conversion => new ModelFeature(source, conversion, categoriesOf(conversion.OutputColumnName)));
    }

    private static TableSchema FileOf(
        DataViewSchema.Column first,
        ColumnSchema[] features,
        ChoquetKnnModelParameters model,
        ValueFormat? labelFormat
    )
    {
        var label = !Annotations.Has(first, LabelName)
            ? null
            : new ColumnSchema(
                Annotations.Value<ReadOnlyMemory<char>>(first, LabelName).ToString(),
                Annotations.Value<int>(first, LabelPosition),
                model.IsRegression ? null : model.ClassNames,
                labelFormat
            );
        var file = new TableSchema(features, label, Annotations.Value<int>(first, Width))
        {
            Missing = new(Annotations.Texts(first, Missing), Annotations.Texts(first, NotMissing)),
            ReadsRemainders = false,
        };
        return file
            .Features.Append(label)
            .OfType<ColumnSchema>()
            .All(column => column.Position >= 0 && column.Position < file.FileWidth)
            ? file
            : throw new InvalidDataException("Its column positions are out of range.");
    }
}
