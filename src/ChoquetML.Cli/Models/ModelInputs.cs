using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Connects the columns of a user's file to the input columns of a pipeline.</summary>
/// <param name="Pipeline">The pipeline's input schema.</param>
/// <param name="File">The columns to read from a file.</param>
/// <param name="Sources">
/// For each input column, the names of the file's columns that fill it: one, a vector's several, or none if it is not read.
/// </param>
/// <param name="IsFromTool">
/// Whether <c>train</c> made the pipeline, so that the file's columns are the model's features one for one.
/// </param>
internal sealed record ModelInputs(DataViewSchema Pipeline, TableSchema File, IReadOnlyList<string[]> Sources, bool IsFromTool)
{
    // Annotations of the saved input schema, and so part of the format: they let a file without a header be matched by position.
    private const string Position = "ChoquetFilePosition";
    private const string Width = "ChoquetFileWidth";
    private const string LabelName = "ChoquetLabelName";
    private const string LabelPosition = "ChoquetLabelPosition";

    public static ModelInputs Of(TableSchema file)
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
            }

            schema.AddColumn(
                feature.Name,
                feature.Categories is null ? NumberDataViewType.Single : TextDataViewType.Instance,
                annotations.ToAnnotations()
            );
        }

        return new(schema.ToSchema(), file, [.. file.Features.Select(feature => new[] { feature.Name })], IsFromTool: true);
    }

    /// <summary>The inputs of a loaded pipeline, which a program other than the tool may have made.</summary>
    public static ModelInputs Of(DataViewSchema pipeline, ITransformer featurizer, ChoquetKnnTransformer knn)
    {
        var vector = featurizer.GetOutputSchema(pipeline)[knn.FeatureColumnName];
        if (pipeline[0].Annotations.Schema.GetColumnOrNull(LabelName) is not null && pipeline.Count == knn.Model.Features.Count)
        {
            return OfTool(pipeline, SlotNames(vector), knn.Model);
        }

        var needed = featurizer.GetRowToRowMapper(pipeline).GetDependencies([vector]).Select(column => column.Index).ToHashSet();
        var (features, sources, position) = (new List<ColumnSchema>(), new List<string[]>(), 0);
        foreach (var column in pipeline)
        {
            int size = (column.Type as VectorDataViewType)?.Size ?? 1;
            bool isText = column.Type is TextDataViewType;
            if (
                needed.Contains(column.Index)
                && (
                    size > Limits.Columns
                    || !(
                        isText
                        || column.Type.RawType == typeof(float)
                        || (column.Type.RawType == typeof(VBuffer<float>) && size > 0)
                    )
                )
            )
            {
                throw new BadDataException(
                    $"The model takes the column {Wording.Quote(column.Name)} as {column.Type}, but the tool can supply only floats, vectors of floats and text. Use the model from a program."
                );
            }

            sources.Add(
                !needed.Contains(column.Index) ? []
                : column.Type is not VectorDataViewType ? [column.Name]
                : SlotNames(column) is var names && names.Where(name => name.Length > 0).Distinct().Count() == size ? names
                : [.. Enumerable.Range(position, size).Select(ColumnNames.ByPosition)]
            );
            features.AddRange(sources[^1].Select((name, slot) => new ColumnSchema(name, position + slot, isText ? [] : null)));
            position += size;
        }

        return new(
            pipeline,
            new TableSchema([.. features.DistinctBy(feature => feature.Name)], null, position),
            sources,
            IsFromTool: false
        );
    }

    /// <summary>Shows rows of a table to the pipeline, with the columns that only training needs.</summary>
    public IDataView View(Table table, int[] rows, params ViewColumn[] forTraining)
    {
        var byName = table.Features.ToDictionary(column => column.Name);
        var columns = Pipeline.Select(input => new ViewColumn(
            input.Name,
            input.Type,
            input.Annotations,
            Array.ConvertAll(Sources[input.Index], name => byName[name])
        ));
        return new TableView([.. columns, .. forTraining], rows);
    }

    private static ModelInputs OfTool(DataViewSchema pipeline, string[] slotNames, ChoquetKnnModelParameters model)
    {
        // Concatenate calls the slots of a one-hot group "column.category".
        ColumnSchema Feature(DataViewSchema.Column column, FeatureInfo feature) =>
            new(
                column.Name,
                Annotation<int>(column, Position),
                column.Type is TextDataViewType
                    ?
                    [
                        .. slotNames
                            .Skip(feature.FirstSlot)
                            .Take(feature.SlotCount)
                            .Select(slot => slot[(column.Name.Length + 1)..]),
                    ]
                    : null
            );

        var label = new ColumnSchema(
            Annotation<ReadOnlyMemory<char>>(pipeline[0], LabelName).ToString(),
            Annotation<int>(pipeline[0], LabelPosition),
            model.IsRegression ? null : model.ClassNames
        );
        var file = new TableSchema([.. pipeline.Zip(model.Features, Feature)], label, Annotation<int>(pipeline[0], Width));
        return file.Features.Append(label).All(column => column.Position >= 0 && column.Position < file.FileWidth)
            ? Of(file)
            : throw new InvalidDataException("Its column positions are out of range.");
    }

    private static T Annotation<T>(DataViewSchema.Column column, string name)
    {
        T value = default!;
        column.Annotations.GetValue(name, ref value);
        return value;
    }

    private static string[] SlotNames(DataViewSchema.Column column) =>
        column.HasSlotNames()
            ? [.. Annotation<VBuffer<ReadOnlyMemory<char>>>(column, "SlotNames").DenseValues().Select(name => name.ToString())]
            : [];
}
