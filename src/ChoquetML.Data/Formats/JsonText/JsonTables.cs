namespace ChoquetML.Data.Formats.JsonText;

/// <summary>Finds the table in a file that is one JSON object: an answer of a web service, or one of the layouts of pandas.</summary>
internal static class JsonTables
{
    private const int FewestKeyedRows = 3;

    /// <summary>The rows in a document, which may itself be the only one.</summary>
    public static IReadOnlyList<JsonItem> RowsOf(JsonItem document, string name, TableOptions options, Notices notices)
    {
        int Matches(JsonItem row) => row.Flatten().Count(member => options.ExpectedNames.Contains(member.Name));

        var tables = TablesIn(document, path: null).Where(table => table.Rows.Count > 0).ToList();
        if (tables.Count == 0)
        {
            return [document];
        }

        string[] paths = [.. tables.Select(table => table.Path ?? "")];
        int named = options.Sheet is null ? -1 : CellText.Find(paths, options.Sheet);
        var (path, rows) = named >= 0 ? tables[named] : tables.MaxBy(table => table.Rows.Sum(row => row.Children.Count));
        if (named < 0 && Matches(document) > Matches(rows[0]))
        {
            return [document];
        }

        if (named < 0 && tables.Count > 1)
        {
            string found = $"{name} has the tables {Phrase.QuoteAll(paths)}";
            notices.Warn(
                options.Sheet is null
                    ? $"{found}; the largest, {Phrase.Quote(path!)}, was read. Pass {FileAdvice.Sheet} to choose."
                    : throw new TableException(
                        $"{found}, but no {Phrase.Quote(options.Sheet)}. Pass {FileAdvice.Sheet} with one of them."
                    )
            );
        }
        else if (path is not null)
        {
            notices.Note($"{name}: read the rows in {Phrase.Quote(path)}, and nothing around them.");
        }

        return rows;
    }

    private static IEnumerable<(string? Path, IReadOnlyList<JsonItem> Rows)> TablesIn(JsonItem item, string? path) =>
        item.IsArray ? [(path, item.Children.Any(row => row.IsNested) ? item.Children : [])]
        : (FromSplit(item.Children) ?? FromColumnLists(item.Children) ?? FromKeyed(item.Children)) is { } rows ? [(path, rows)]
        : item
            .Children.Where(member => member.IsNested)
            .SelectMany(member => TablesIn(member, NestedValues.NameOf(path, member.Key)));

    // {"columns": ["x", "y"], "data": [[1, 2], [3, 4]]}
    private static JsonItem[]? FromSplit(IReadOnlyList<JsonItem> members) =>
        members.FirstOrDefault(member => member.Key is "columns" or "fields" or "headers")
            is { IsArray: true, Cell: not null } names
        && members.FirstOrDefault(member => member.Key is "data" or "rows" or "values") is { IsArray: true } data
        && data.Children.All(row => row.IsArray && row.Children.Count == names.Children.Count)
            ?
            [
                .. data.Children.Select(row =>
                    JsonItem.ObjectOf([.. row.Children.Zip(names.Children, (cell, name) => cell with { Key = name.Text })])
                ),
            ]
            : null;

    // {"x": [1, 3], "y": [2, 4]}
    private static JsonItem[]? FromColumnLists(IReadOnlyList<JsonItem> members) =>
        members.All(column => column.IsArray && column.Children.Count == members[0].Children.Count)
        && members.Count(column => column.Cell is not null) * 2 > members.Count
            ? Transpose(members, (_, place) => place)
            : null;

    // {"x": {"0": 1, "1": 3}, "y": {"0": 2, "1": 4}}, or the same with the rows outside.
    private static IReadOnlyList<JsonItem>? FromKeyed(IReadOnlyList<JsonItem> members)
    {
        static bool AreNumbered(IReadOnlyList<JsonItem> items) => items.Count > 0 && items.All(item => Numbers.IsValue(item.Key));

        if (members.Count == 0 || !members.All(member => member.IsObject))
        {
            return null;
        }

        var inner = members[0].Children;
        bool isGrid =
            members.Count > 1 && inner.Select(cell => cell.Key).Intersect(members[1].Children.Select(cell => cell.Key)).Any();
        if (AreNumbered(inner) != AreNumbered(members) && (isGrid || members.Count == 1))
        {
            return AreNumbered(members) ? members
                : members.Count == 1 && inner[0].IsObject ? inner
                : Transpose(members, (cell, _) => cell.Key);
        }

        // Where the keys do not tell, a table has more rows than columns.
        return !isGrid || Math.Max(members.Count, inner.Count) < FewestKeyedRows || inner.All(cell => cell.Cell is null) ? null
            : members.Count >= inner.Count ? members
            : inner.Any(cell => cell.Cell is null) ? null
            : Transpose(members, (cell, _) => cell.Key);
    }

    private static JsonItem[] Transpose<TRow>(IReadOnlyList<JsonItem> columns, Func<JsonItem, int, TRow> rowOf) =>
        [
            .. columns
                .SelectMany(column =>
                    column.Children.Select((cell, place) => (Row: rowOf(cell, place), Cell: cell with { Key = column.Key }))
                )
                .GroupBy(each => each.Row, each => each.Cell)
                .Select(cells => JsonItem.ObjectOf([.. cells])),
        ];
}
