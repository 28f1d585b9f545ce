using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Keeps what the tool knows of its training file in a zip's input schema and first step. See docs/columns.md.</summary>
/// <remarks>
/// The tool does not run that step. It reads cells with the step's own formats as it reads the file, so that it can name the
/// line of a bad cell, and follow a file that has another decimal mark.
/// </remarks>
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
                annotations.AddPrimitiveValue(LabelName, TextDataViewType.Instance, file.Label!.Name.AsMemory());
                annotations.AddPrimitiveValue(LabelPosition, NumberDataViewType.Int32, file.Label.Position);
                ViewColumn.AddTexts(annotations, Missing, file.Missing.Added);
                ViewColumn.AddTexts(annotations, NotMissing, file.Missing.Removed);
            }

            schema.AddColumn(
                feature.Name,
                IsPlainNumber(feature) ? NumberDataViewType.Single : TextDataViewType.Instance,
                annotations.ToAnnotations()
            );
        }

        return schema.ToSchema();
    }

    /// <summary>The work of the first step. Plain numbers need it only if a number such as -200 means no value.</summary>
    public static List<ColumnConversion> Conversions(ModelInputs inputs)
    {
        var sentinels = new ValueFormat { MissingWords = [.. inputs.File.Missing.Added.Where(Numbers.IsNumber)] };
        var plain = inputs.File.Features.Where(column => sentinels.MissingWords.Count > 0 && IsPlainNumber(column));
        return
        [
            .. inputs.Features.Select(feature => feature.Conversion).OfType<ColumnConversion>(),
            .. plain.Select(column => new ColumnConversion(column.Name, column.Name, sentinels)),
        ];
    }

    /// <summary>The model in a zip that the tool wrote, or null for any other.</summary>
    /// <param name="saved">The zip's input schema.</param>
    /// <param name="steps">Its steps before the trainer's.</param>
    /// <param name="knn">The trainer's step.</param>
    public static TrainedModel? Read(DataViewSchema saved, ITransformer[] steps, ChoquetKnnTransformer knn)
    {
        if (!Annotations.Has(saved[0], LabelName))
        {
            return null;
        }

        var converter = steps.FirstOrDefault() as ColumnConvertingTransformer;
        var conversions = (converter?.Conversions ?? []).ToLookup(conversion => conversion.InputColumnName);

        // The last column of a name has a text's one-hot slots, unless it is the feature vector itself.
        var output = new TransformerChain<ITransformer>(steps).GetOutputSchema(saved);
        int vector = output[knn.FeatureColumnName].Index;
        var byName = output.Where(column => column.Index != vector).ToLookup(column => column.Name);
        string[] CategoriesOf(string name) => byName.Contains(name) ? Annotations.SlotNames(byName[name].Last()) : [];

        List<ModelFeature> features =
        [
            .. saved.SelectMany(column => FeaturesOf(column, [.. conversions[column.Name]], CategoriesOf)),
        ];
        if (features.Count != knn.Model.Features.Count)
        {
            return null;
        }

        var inputs = ModelInputs.Of(FileOf(saved[0], features, knn.Model), features);
        return new(inputs, new TransformerChain<ITransformer>(converter is null ? steps : steps[1..]), knn);
    }

    private static bool IsPlainNumber(ColumnSchema column) => column is { Categories: null, Format: null };

    private static IEnumerable<ModelFeature> FeaturesOf(
        DataViewSchema.Column column,
        ColumnConversion[] conversions,
        Func<string, string[]> categoriesOf
    )
    {
        var source = new ColumnSchema(column.Name, Annotations.Value<int>(column, Position), null);
        if (column.Type is not TextDataViewType)
        {
            return [new(source, null)];
        }

        if (conversions.Length == 0)
        {
            string[] categories = categoriesOf(column.Name);
            return [new(source with { Categories = categories }, null) { Categories = categories }];
        }

        source = source with { Format = conversions[0].Format };
        return conversions.Select(conversion => new ModelFeature(source, conversion)
        {
            Categories = categoriesOf(conversion.OutputColumnName),
        });
    }

    private static TableSchema FileOf(DataViewSchema.Column first, List<ModelFeature> features, ChoquetKnnModelParameters model)
    {
        var label = new ColumnSchema(
            Annotations.Value<ReadOnlyMemory<char>>(first, LabelName).ToString(),
            Annotations.Value<int>(first, LabelPosition),
            model.IsRegression ? null : model.ClassNames
        );
        var file = new TableSchema(
            [.. features.Select(feature => feature.Source).Distinct()],
            label,
            Annotations.Value<int>(first, Width)
        )
        {
            Missing = new MissingWords(Annotations.Texts(first, Missing), Annotations.Texts(first, NotMissing)),
        };
        return file.Features.Append(label).All(column => column.Position >= 0 && column.Position < file.FileWidth)
            ? file
            : throw new InvalidDataException("Its column positions are out of range.");
    }
}
