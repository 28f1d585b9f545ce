namespace ChoquetML.Cli.Input.Tables;

/// <summary>The columns that a model was trained on, which later files must supply.</summary>
/// <param name="Features">The feature columns, in the model's order.</param>
/// <param name="Label">The label column, if it is known.</param>
/// <param name="FileWidth">The number of columns in the training file.</param>
internal sealed record TableSchema(IReadOnlyList<ColumnSchema> Features, ColumnSchema? Label, int FileWidth)
{
    /// <summary>The column that says which rows belong together. A saved model does not have it.</summary>
    public ColumnSchema? Group { get; init; }

    /// <summary>The words that meant no value in the training file, and so do in later ones.</summary>
    public MissingOverrides Missing { get; init; } = MissingOverrides.None;

    /// <summary>Whether a column of plain numbers takes cells such as 500+ too. Models of the first two releases do not.</summary>
    public bool ReadsRemainders { get; init; } = true;

    public IReadOnlyList<string> FeatureNames => [.. Features.Select(feature => feature.Name)];

    public static TableSchema Of(Table table) =>
        new([.. table.Features.Select(Of)], table.Label is { } label ? Of(label) : null, table.FileWidth)
        {
            Group = table.Groups is { } groups ? Of(groups) : null,
            Missing = table.Missing,
        };

    /// <summary>A table of these features without rows.</summary>
    public Table Empty() => new("", 0, [.. Features.Select(Empty)], null, FileWidth);

    private static Column Empty(ColumnSchema feature) =>
        feature.Categories is null
            ? NumberColumn.Of(feature.Name, feature.Position, [], feature.Format)
            : new TextColumn(feature.Name, feature.Position, [], []);

    private static ColumnSchema Of(Column column) =>
        new(
            column.Name,
            column.Position,
            column is TextColumn { HasWords: true } ? [] : (column as TextColumn)?.Categories,
            (column as NumberColumn)?.Format
        );
}

/// <summary>A column that a model was trained on.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Position">Its place in the training file, from 0.</param>
/// <param name="Categories">The categories of training, none if any text will do, or null for a column of values.</param>
/// <param name="Format">How those values were written, unless they were plain numbers.</param>
internal sealed record ColumnSchema(string Name, int Position, IReadOnlyList<string>? Categories, ValueFormat? Format = null);
