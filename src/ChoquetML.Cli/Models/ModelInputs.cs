using ChoquetML.Cli.Input.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Connects the columns of a user's file to the input columns of a featurizer.</summary>
/// <param name="Pipeline">The featurizer's input schema.</param>
/// <param name="File">The columns to read from a file.</param>
/// <param name="Sources">
/// For each input column, the names of the columns that fill it: one, a vector's several, or none if it is not read.
/// </param>
/// <param name="Features">If <c>train</c> or <c>FeaturizeTable</c> made the pipeline, the features that it makes; else none.</param>
internal sealed record ModelInputs(
    DataViewSchema Pipeline,
    TableSchema File,
    IReadOnlyList<string[]> Sources,
    IReadOnlyList<ModelFeature> Features
)
{
    public bool KnowsColumns => Features.Count > 0;

    public static ModelInputs Of(TableSchema file, IReadOnlyList<ModelFeature> features)
    {
        var schema = new DataViewSchema.Builder();
        foreach (var column in file.Features)
        {
            schema.AddColumn(
                column.Name,
                column.Categories is null ? ViewColumn.TypeOf(column.Format) : TextDataViewType.Instance
            );
        }

        return new(schema.ToSchema(), file, [.. file.Features.Select(column => new[] { column.Name })], features);
    }

    /// <summary>Shows rows of a table to the featurizer, with the columns that only training needs.</summary>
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

    /// <summary>A name that no input column has, nor the label.</summary>
    public string Unused(string wanted) =>
        Pipeline.GetColumnOrNull(wanted) is null && wanted != File.Label?.Name ? wanted : Unused(wanted + "_");
}
