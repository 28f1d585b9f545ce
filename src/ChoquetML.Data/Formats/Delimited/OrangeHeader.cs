namespace ChoquetML.Data.Formats.Delimited;

/// <summary>The header of Orange's tables: rows of names, types and roles, or one row of names such as cD#kind.</summary>
internal sealed partial record OrangeHeader(Declarations Columns, long LastLine)
{
    private static readonly string[] OtherTypes = ["c", "continuous", "numeric", "s", "string", "text", "t", "time"];
    private static readonly string[] DiscreteTypes = ["d", "discrete", "categorical"];
    private static readonly string[] LabelRoles = ["c", "class"];
    private static readonly string[] UnusedRoles = ["m", "meta", "i", "ignore", "w", "weight"];

    public static OrangeHeader? Read(List<RawRow> rows) => rows.Count == 0 ? null : FromThreeRows(rows) ?? FromOneRow(rows[0]);

    private static OrangeHeader? FromThreeRows(List<RawRow> rows)
    {
        if (rows is not [var names, var types, var roles] || !types.Cells.All(IsType))
        {
            return null;
        }

        // Single letters could be data, so they need a gap among the roles.
        bool isSpeltOut = types.Cells.Concat(roles.Cells).Any(cell => cell.Length > 1 && (IsTypeWord(cell) || IsRole(cell)));
        bool isHeader =
            (types.Cells.Any(IsTypeWord) || roles.Cells.Contains("class"))
            && roles.Cells.SelectMany(Words).All(IsRole)
            && roles.FilledCells < names.UsedWidth
            && (isSpeltOut || types.FilledCells == names.UsedWidth);
        return isHeader && !names.Cells.Any(Numbers.IsValue) && !names.Cells.All(IsType)
            ? Declare([.. names.Cells[..names.UsedWidth].Select((name, i) => (name, types[i], roles[i]))], roles.Line)
            : null;
    }

    private static OrangeHeader? FromOneRow(RawRow names)
    {
        if (!names.Cells.Any(name => name.StartsWith('c') && name.Contains('#') && Marked().IsMatch(name)))
        {
            return null;
        }

        static (string, string, string) Parts(string name) =>
            Marked().Match(name) is { Success: true, Groups: var parts }
                ? (parts["name"].Value, parts["type"].Value.ToLowerInvariant(), parts["role"].Value)
                : (name, "", "");

        return Declare(Array.ConvertAll(names.Cells[..names.UsedWidth], Parts), names.Line);
    }

    private static OrangeHeader Declare((string Name, string Type, string Role)[] columns, long lastLine)
    {
        int[] Having(string[] roles) =>
            [.. Enumerable.Range(0, columns.Length).Where(i => Words(columns[i].Role).Any(roles.Contains))];

        int[] labels = Having(LabelRoles);
        static string[]? ValuesOf(string type) =>
            DiscreteTypes.Contains(type) ? []
            : IsList(type) ? Words(type)
            : null;
        string[] names = [.. columns.Select(column => column.Name)];
        string[]?[] values = [.. columns.Select(column => ValuesOf(column.Type))];
        var declared = new Declarations(names, values, labels is [] ? null : labels[0]);
        return new(declared with { Unused = [.. Having(UnusedRoles), .. labels.Skip(1)] }, lastLine);
    }

    private static bool IsTypeWord(string cell) => OtherTypes.Contains(cell) || DiscreteTypes.Contains(cell);

    private static bool IsList(string cell) => cell.Contains(' ');

    private static bool IsType(string cell) => cell.Length == 0 || IsTypeWord(cell) || IsList(cell);

    private static bool IsRole(string word) => LabelRoles.Contains(word) || UnusedRoles.Contains(word) || word.Contains('=');

    private static string[] Words(string cell) => cell.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"^(?!#)(?<role>[cmiw]?)(?<type>[CDST]?)#(?<name>\S.*)$")]
    private static partial Regex Marked();
}
