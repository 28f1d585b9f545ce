namespace ChoquetML.Data.Formats;

/// <summary>A JSON or Parquet source in which each list of numbers of one length, such as a point, is that many columns.</summary>
internal sealed class NestedValues : RowSource
{
    private const string Comma = ", ";
    private const int RowsJudged = 1000;
    private const int MostNumbers = 2048;
    private readonly IReadOnlyList<string> _names;
    private readonly IEnumerator<RawRow> _rest;
    private readonly List<RawRow> _first = [];

    // For each column of the source, the length of its lists, or 0 if it stays one column.
    private readonly int[] _lengths;

    private NestedValues(RowSource source, Declarations declared, TableOptions options)
        : base(source.Name)
    {
        (_names, _rest, Description) = (declared.Names, source.ReadRows().GetEnumerator(), source.Description);
        while (_first.Count < RowsJudged && _rest.MoveNext())
        {
            _first.Add(_rest.Current);
        }

        // A model that knows a list by its own name learned from its text.
        var lists = declared.Lists.Except(options.ExpectedNames).Except(options.TextColumns).ToHashSet();
        _lengths = [.. _names.Select((name, column) => lists.Contains(name) ? CommonLength(column) : 0)];
        Declared = Declarations.Of([.. _names.SelectMany((name, column) => NamesOfItems(name, _lengths[column]))]);
        if (declared.Lists.Except(_names.Where((_, column) => _lengths[column] > 0)).ToList() is [_, ..] texts)
        {
            options.Notices.Note($"{Name}: the lists in {Phrase.QuoteAll(texts)} are read as text, with commas.");
        }
    }

    public static RowSource Spread(RowSource source, TableOptions options)
    {
        if (source.Declared?.LeftOut is [_, ..] leftOut)
        {
            options.Notices.Note($"{source.Name}: left out {Phrase.QuoteAll(leftOut)}, whose values cannot be cells of a table.");
        }

        return source.Declared is { Lists.Count: > 0 } declared ? new NestedValues(source, declared, options) : source;
    }

    /// <summary>The column of a structure's member, such as place.lat.</summary>
    public static string NameOf(string? parent, string member) => parent is null ? member : $"{parent}.{member}";

    /// <summary>The cell of a list, such as "wifi, pool".</summary>
    public static string Join(IEnumerable<string> items) => string.Join(Comma, items.Where(item => item.Length > 0));

    public override IEnumerable<RawRow> ReadRows()
    {
        foreach (var row in _first)
        {
            yield return Spread(row);
        }

        while (_rest.MoveNext())
        {
            yield return Spread(_rest.Current);
        }
    }

    private static IEnumerable<string> NamesOfItems(string name, int length) =>
        length == 0 ? [name] : Enumerable.Range(1, length).Select(item => NameOf(name, $"{item}"));

    private int CommonLength(int column)
    {
        var lists = _first.Where(row => row[column].Length > 0).Select(row => row[column].Split(Comma));
        static bool IsNumber(string item) => double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        var lengths = lists.Select(items => items.Length).Distinct().ToList();
        return lengths is [> 1 and <= MostNumbers and int length] && lists.All(items => items.All(IsNumber)) ? length : 0;
    }

    private RawRow Spread(RawRow row)
    {
        bool[] ForEachCell(Func<int, bool> flag) =>
            [.. _lengths.SelectMany((length, column) => Enumerable.Repeat(flag(column), Math.Max(length, 1)))];
        return new(row.Line, [.. _lengths.SelectMany((_, column) => Items(row, column))])
        {
            IsStoredNumber = ForEachCell(column => _lengths[column] > 0 || row.HasStoredNumber(column)),
            IsOmitted = row.IsOmitted is { } isOmitted ? ForEachCell(column => isOmitted[column]) : null,
        };
    }

    private IEnumerable<string> Items(RawRow row, int column) =>
        _lengths[column] == 0 ? [row[column]]
        : row[column] == "" ? Enumerable.Repeat("", _lengths[column])
        : row[column].Split(Comma) is var items && items.Length == _lengths[column] ? items
        : throw Error(row.Line, $"the list in {Phrase.Quote(_names[column])} is not as long as those above. Save them as text.");
}
