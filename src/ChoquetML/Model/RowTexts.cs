namespace ChoquetML.Model;

/// <summary>The training rows' texts as they were written, since a bag of words lacks those that no other row had yet.</summary>
/// <param name="Columns">For some columns, each row's text; empty where it has none, or it is not known.</param>
internal sealed record RowTexts(Dictionary<string, string[]> Columns)
{
    public static RowTexts None { get; } = new([]);

    /// <summary>Reads some rows of the texts that <c>FeaturizeTable</c> has turned into a model's bags of words.</summary>
    public static RowTexts Of(IDataView input, DataViewSchema.Column features, FeatureLayout layout, int[] rows)
    {
        var texts = layout.Features.Where(feature => feature.Kind == FeatureKind.Text).Select(feature => feature.ColumnName);
        var columns =
            from name in texts.Intersect(KnownFeature.In(features).Select(feature => feature.Column))
            from column in input
                .Schema.Take(features.Index)
                .Where(each => each.Name == name && CellReader.CanRead(each.Type))
                .TakeLast(1)
            select (name, new ColumnSource(column));
        return new(
            columns.ToDictionary(each => each.name, each => Read(input, each.Item2, rows, (row, source) => source.Texts(row)))
        );
    }

    /// <summary>What a reader gives for the rows at some ascending positions.</summary>
    public static string[] Read(
        IDataView input,
        ColumnSource source,
        int[] rows,
        Func<DataViewRow, ColumnSource, Func<object?>> open
    )
    {
        using var cursor = input.OpenCursor(source.Columns);
        var read = open(cursor, source);
        var texts = new List<string>();
        for (int row = 0; texts.Count < rows.Length && cursor.MoveNext(); row++)
        {
            if (row == rows[texts.Count])
            {
                texts.Add((string?)read() ?? "");
            }
        }

        return [.. texts];
    }

    public static RowTexts Read(ModelReader reader, int rows)
    {
        (string Name, string[] Texts) Column() => (reader.Text("texts"), reader.List("texts", rows, () => reader.Text("texts")));
        var columns = reader.Version < 4 ? [] : reader.List("texts", Limits.Features, Column);
        ModelReader.Require(
            columns.DistinctBy(each => each.Name).Count(each => each.Texts.Length == rows) == columns.Length,
            "texts"
        );
        return new(columns.ToDictionary());
    }

    public void Write(ModelWriter writer) => writer.List([.. Columns], column =>
        {
            writer.Text(column.Key);
            writer.List(column.Value, writer.Text);
        });

    public RowTexts Take(int[] rows) => new(Columns.ToDictionary(column => column.Key, column => Rows.Take(column.Value, rows)));

    /// <summary>These texts of so many rows, and then those of some others.</summary>
    public RowTexts Append(int rows, RowTexts others, int otherRows)
    {
        IEnumerable<string> Of(RowTexts texts, string name, int count) =>
            texts.Columns.GetValueOrDefault(name) ?? Enumerable.Repeat("", count);
        var names = Columns.Keys.Union(others.Columns.Keys);
        return new(names.ToDictionary(name => name, name => (string[])[.. Of(this, name, rows), .. Of(others, name, otherRows)]));
    }
}
