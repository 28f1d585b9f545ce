using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Works out what a pipeline reads that a program other than the tool has made.</summary>
internal static class ProgramInputs
{
    // No file has more columns.
    private const int MostSlots = 10_000;

    public static ModelInputs Of(DataViewSchema pipeline, ITransformer featurizer, ChoquetKnnTransformer knn)
    {
        var vector = featurizer.GetOutputSchema(pipeline)[knn.FeatureColumnName];
        var needed = featurizer.GetRowToRowMapper(pipeline).GetDependencies([vector]).Select(column => column.Index).ToHashSet();
        var features = new List<ColumnSchema>();
        var sources = new List<string[]>();
        int position = 0;
        foreach (var column in pipeline)
        {
            int size = (column.Type as VectorDataViewType)?.Size ?? 1;
            bool isText = column.Type is TextDataViewType;
            if (
                needed.Contains(column.Index)
                && (
                    size > MostSlots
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
                : Annotations.SlotNames(column) is var names && names.Where(name => name.Length > 0).Distinct().Count() == size
                    ? names
                : [.. Enumerable.Range(position, size).Select(ColumnLists.NameByPosition)]
            );
            features.AddRange(sources[^1].Select((name, slot) => new ColumnSchema(name, position + slot, isText ? [] : null)));
            position += size;
        }

        return new(
            pipeline,
            new TableSchema([.. features.DistinctBy(feature => feature.Name)], null, position) { ReadsRemainders = false },
            sources,
            []
        );
    }
}
