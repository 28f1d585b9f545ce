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
/// <param name="Features">If <c>train</c> made the pipeline, the model's features, which are its inputs too; else none.</param>
internal sealed record ModelInputs(
    DataViewSchema Pipeline,
    TableSchema File,
    IReadOnlyList<string[]> Sources,
    IReadOnlyList<ModelFeature> Features
)
{
    public bool IsFromTool => Features.Count > 0;

    public static ModelInputs Of(TableSchema file, IReadOnlyList<ModelFeature> features)
    {
        var schema = new DataViewSchema.Builder();
        foreach (var feature in features)
        {
            schema.AddColumn(feature.Name, feature.IsText ? TextDataViewType.Instance : NumberDataViewType.Single);
        }

        return new(schema.ToSchema(), file, [.. features.Select(feature => new[] { feature.Name })], features);
    }

    /// <summary>Shows rows of a table to the featurizer, with the columns that only training needs.</summary>
    public IDataView View(Table table, int[] rows, params ViewColumn[] forTraining)
    {
        var byName = table.Features.ToDictionary(column => column.Name);
        if (IsFromTool)
        {
            byName = Features.ToDictionary(feature => feature.Name, feature => feature.From(byName[feature.Source.Name]));
        }

        var columns = Pipeline.Select(input => new ViewColumn(
            input.Name,
            input.Type,
            input.Annotations,
            Array.ConvertAll(Sources[input.Index], name => byName[name])
        ));
        return new TableView([.. columns, .. forTraining], rows);
    }
}
