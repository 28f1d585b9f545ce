using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Models;

/// <summary>A feature of a model whose columns the tool knows: a column of the file, or one part of a date, a time or a text.</summary>
/// <param name="Source">That column.</param>
/// <param name="Conversion">What turns its cells into the feature, unless they are plain numbers or categories.</param>
/// <param name="Categories">The category of each one-hot slot.</param>
internal sealed record ModelFeature(ColumnSchema Source, ColumnConversion? Conversion, IReadOnlyList<string> Categories)
{
    public string Name { get; private init; } = Conversion?.OutputColumnName ?? Source.Name;

    public bool IsText => Source.Categories is not null || Conversion?.Part == ValuePart.Weekday;

    /// <summary>The features that a featurizer makes of some columns. Of a text they are those that the model took.</summary>
    public static ModelFeature[] AllOf(
        TableFeaturizingTransformer featurizer,
        IEnumerable<ColumnSchema> columns,
        ChoquetKnnModelParameters model
    )
    {
        var decisions = featurizer.Columns.ToDictionary(column => column.Name);
        var categories = featurizer.WithoutConversions().Columns.ToDictionary(column => column.Name, column => column.Categories);
        return
        [
            .. columns.SelectMany(column =>
                decisions[column.Name].Role == ColumnRole.Text
                    ? model
                        .Features.Where(feature => feature.ColumnName == column.Name)
                        .Select(feature => new ModelFeature(column, null, feature.Categories) { Name = feature.Name })
                : column.Format is null ? [new ModelFeature(column, null, categories[column.Name])]
                : decisions[column.Name]
                    .Conversions.Select(part => new ModelFeature(column, part, categories[part.OutputColumnName]))
            ),
        ];
    }
}
