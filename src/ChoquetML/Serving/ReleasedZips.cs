namespace ChoquetML.Serving;

/// <summary>Migrates the zips of the tool's releases 1 to 3, which kept a part of their schema in annotations. See docs/model-format.md.</summary>
internal static class ReleasedZips
{
    private const string Position = "ChoquetFilePosition";
    private const string Width = "ChoquetFileWidth";
    private const string LabelName = "ChoquetLabelName";
    private const string LabelPosition = "ChoquetLabelPosition";
    private const string Missing = "ChoquetMissingWords";
    private const string NotMissing = "ChoquetNotMissingWords";
    private const int MostColumns = 10_000;

    /// <summary>The schema of such a zip, from its input schema and its steps before the trainer's; null for any other.</summary>
    public static TableSchema? SchemaOf(DataViewSchema saved, ITransformer[] steps, ChoquetKnnTransformer knn)
    {
        if (Annotation.Of<int>(saved[0], Width) is not (> 0 and <= MostColumns and int width))
        {
            return null;
        }

        string label = Annotation.Of<ReadOnlyMemory<char>>(saved[0], LabelName).ToString();
        var missing = MissingWords.Default.Then(Annotation.Texts(saved[0], Missing), Annotation.Texts(saved[0], NotMissing));
        var schema = steps is [TableFeaturizingTransformer featurizer]
            ? featurizer.Schema
            : TableSchema.Of(knn.FeatureColumnName, EncodersOf(saved, steps, knn.FeatureColumnName, missing)) with
            {
                Label = SavedPipeline.LabelFor(knn.Model, label, missing),
            };
        (string Name, string? Reason) Ignored(int place) => (ColumnMatch.NameAt(place), "it is ignored");
        var columns = Enumerable.Range(0, width).Select(Ignored).ToArray();
        var placed = saved.Select(column => (column.Name, Place: Annotation.Of<int>(column, Position)));
        placed = label.Length > 0 ? placed.Append((label, Annotation.Of<int>(saved[0], LabelPosition))) : placed;
        foreach (var (name, place) in placed)
        {
            bool isInRange = place >= 0 && place < width;
            columns[isInRange ? place : throw new InvalidDataException("Its column positions are out of range.")] = (name, null);
        }

        // If a category was the only feature, release 1 named it after the feature vector.
        if (knn.Model.Features is [var only] && schema.Encoders is [var source])
        {
            only.ColumnName = source.Name;
        }

        return schema with
        {
            Columns = columns,
        };
    }

    // Releases 1 and 2 wrote one-hot encoding and concatenation, after a step that converts units and dates.
    private static ColumnEncoder[] EncodersOf(DataViewSchema saved, ITransformer[] steps, string features, MissingWords missing)
    {
        var converter = steps.FirstOrDefault() as ColumnConvertingTransformer;
        var conversions = (converter?.Conversions ?? []).ToLookup(conversion => conversion.InputColumnName);

        // The last column of a name has a text's one-hot slots, unless it is the feature vector itself.
        var output = new TransformerChain<ITransformer>(steps).GetOutputSchema(saved);
        var byName = output.Where(column => column.Index != output[features].Index).ToLookup(column => column.Name);
        string[] CategoriesOf(string name) =>
            byName[name].Any() ? Annotation.Texts(byName[name].Last(), Annotation.SlotNames) : [];
        ValueFeature FeatureOf(ColumnConversion part) =>
            new(part, Array.ConvertAll(CategoriesOf(part.OutputColumnName), Enum.Parse<DayOfWeek>), IsIdle: false);
        ColumnEncoder EncoderOf(DataViewSchema.Column column) =>
            column.Type is not TextDataViewType ? ValueEncoder.OfNumber(column.Name, missing.PlainFormat)
            : conversions[column.Name].Any()
                ? new ValueEncoder(column.Name, [.. conversions[column.Name].Select(FeatureOf)], ColumnCodes.None)
            : new CategoryEncoder(column.Name, CategoriesOf(column.Name), missing);
        return [.. saved.Select(EncoderOf)];
    }
}
