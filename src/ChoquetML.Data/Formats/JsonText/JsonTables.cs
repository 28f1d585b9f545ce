using System.Text.Json;

namespace ChoquetML.Data.Formats.JsonText;

/// <summary>Finds the table in a JSON document: an array, an answer of a web service, or one of the layouts of pandas.</summary>
internal static class JsonTables
{
    private const int FewestKeyedRows = 3;

    /// <summary>The rows in a document, which may itself be the only one.</summary>
    public static IEnumerable<Member[]> RowsOf(JsonElement document, string name, TableOptions options)
    {
        var root = new Member(null, document);
        if (root.IsArray && document.GetArrayLength() != 1)
        {
            return AsRows(root.Children);
        }

        root = root.IsArray && root.Children is [{ IsObject: true } only] ? only : root;
        var tables = TablesIn(root, path: null).Where(table => table.Rows.Length > 0).ToList();
        string[] paths = [.. tables.Select(table => table.Path ?? "")];
        int named = options.Sheet is null ? -1 : CellText.Find(paths, options.Sheet);
        var (path, rows) =
            named >= 0 ? tables[named] : tables.DefaultIfEmpty().MaxBy(table => table.Rows?.Sum(row => row.Length));
        int Matches(Member[] row) => Member.Flatten(row).Count(member => options.ExpectedNames.Contains(member.Key));
        if (rows is null || (named < 0 && Matches(root.Children) > Matches(rows[0])))
        {
            return [root.Children];
        }

        if (named < 0 && tables.Count > 1)
        {
            string found = $"{name} has the tables {Phrase.QuoteAll(paths)}";
            string advice = $"Pass {FileAdvice.Sheet}";
            options.Notices.Warn(
                options.Sheet is null
                    ? $"{found}; the largest, {Phrase.Quote(path!)}, was read. {advice} to choose."
                    : throw new TableException($"{found}, but no {Phrase.Quote(options.Sheet)}. {advice} with one of them.")
            );
        }
        else if (path is not null)
        {
            options.Notices.Note($"{name}: read the rows in {Phrase.Quote(path)}, and nothing around them.");
        }

        return rows;
    }

    // A null is a row without values.
    private static IEnumerable<Member[]> AsRows(Member[] items) =>
        items.Select(item => item.IsNested || item.Cell == "" ? item.Children : [item]);

    private static IEnumerable<(string? Path, Member[][] Rows)> TablesIn(Member item, string? path)
    {
        var members = item.Children;
        return item.IsArray ? [(path, item.Cell is null ? [.. AsRows(members)] : [])]
            : (FromSplit(members) ?? FromColumnLists(members) ?? FromKeyed(members)) is { } rows ? [(path, [.. rows])]
            : members
                .Where(member => member.IsNested)
                .SelectMany(member => TablesIn(member, NestedValues.NameOf(path, member.Key!)));
    }

    // {"columns": ["x", "y"], "data": [[1, 2], [3, 4]]}
    private static IEnumerable<Member[]>? FromSplit(Member[] members) =>
        Array.Find(members, member => member.Key is "columns" or "fields" or "headers")
            is { IsArray: true, Cell: not null, Children: var names }
        && Array.Find(members, member => member.Key is "data" or "rows" or "values") is { IsArray: true, Children: var rows }
        && rows.All(row => row.IsArray && row.Value.GetArrayLength() == names.Length)
            ? rows.Select(row => row.Children.Zip(names, (cell, name) => cell with { Key = name.Cell }).ToArray())
            : null;

    // {"x": [1, 3], "y": [2, 4]}
    private static IEnumerable<Member[]>? FromColumnLists(Member[] members) =>
        members.All(column => column.IsArray && column.Value.GetArrayLength() == members[0].Value.GetArrayLength())
        && members.Count(column => column.Cell is not null) * 2 > members.Length
            ? Transpose(members)
            : null;

    // {"x": {"0": 1, "1": 3}, "y": {"0": 2, "1": 4}}, or the same with the rows outside.
    private static IEnumerable<Member[]>? FromKeyed(Member[] members)
    {
        static bool AreNumbered(Member[] items) => items.Length > 0 && items.All(item => Numbers.IsValue(item.Key!));
        if (members.Length == 0 || !members.All(member => member.IsObject))
        {
            return null;
        }

        var inner = members[0].Children;
        bool isGrid =
            members.Length > 1 && inner.IntersectBy(members[1].Children.Select(cell => cell.Key), cell => cell.Key).Any();
        if (AreNumbered(inner) != AreNumbered(members) && (isGrid || members.Length == 1))
        {
            return AreNumbered(members) ? AsRows(members)
                : members.Length == 1 && inner[0].IsObject ? AsRows(inner)
                : Transpose(members);
        }

        // Where the keys do not tell, a table has more rows than columns.
        return !isGrid || Math.Max(members.Length, inner.Length) < FewestKeyedRows || inner.All(cell => cell.Cell is null) ? null
            : members.Length >= inner.Length ? AsRows(members)
            : inner.Any(cell => cell.Cell is null) ? null
            : Transpose(members);
    }

    private static IEnumerable<Member[]> Transpose(Member[] columns) =>
        from column in columns
        from cell in column.Children.Index()
        let named = (cell.Item with { Key = column.Key })
        group named by cell.Item.Key ?? $"{cell.Index}" into row
        select row.ToArray();
}
