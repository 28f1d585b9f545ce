using System.Text.Json;

namespace ChoquetML.Data.Formats.JsonText;

/// <summary>Gathers the columns of JSON objects, any of which may bring a new key.</summary>
internal sealed class JsonColumns(RowSource source)
{
    // An object with more keys than this is a map, such as one from ids to counts.
    private const int MostInnerKeys = 1000;
    private const int RowsPerRareKey = 10;

    private readonly List<string> _names = [];
    private readonly Dictionary<string, Seen> _seen = [];
    private readonly Dictionary<string, int> _innerKeys = [];
    private readonly Dictionary<string, long> _rowsWithKey = [];
    private long _rows;

    [Flags]
    private enum Seen
    {
        Null = 0,
        Value = 1,
        List = 2,
        NoCell = 4,
    }

    public int Count => _names.Count;

    public void Add(JsonItem row)
    {
        _rows++;
        var members = row.Flatten().ToList();
        var keys = new HashSet<string>(members.Count);
        string? following = null;
        foreach (var (name, value) in Enumerable.Reverse(members))
        {
            if (!keys.Add(name))
            {
                source.Faults.Add(value.Line, $"the key {Phrase.Quote(name)} is given twice", "Keep one value for each key.");
            }

            if (_seen.TryGetValue(name, out var seen) || TryInsert(name, following, row))
            {
                _seen[name] = seen | KindOf(value);
                _rowsWithKey[name] = _rowsWithKey.GetValueOrDefault(name) + 1;
                following = name;
            }
        }
    }

    /// <summary>The columns in order, without those that cannot be cells.</summary>
    public List<string> Finish(Notices notices)
    {
        string[] maps = [.. _innerKeys.Where(parent => parent.Value > MostInnerKeys).Select(parent => parent.Key)];
        var names = _names.FindAll(name => !Array.Exists(maps, map => IsInside(name, map)));
        string[] tooDeep = [.. names.Where(name => _seen[name].HasFlag(Seen.NoCell))];

        // A null in the place of an inner object is no column of its own.
        names =
        [
            .. names.Except(tooDeep).Where(name => _seen[name] != Seen.Null || !_names.Exists(other => IsInside(other, name))),
        ];
        NestedValues.Tell(notices, source.Name, names.FindAll(name => _seen[name].HasFlag(Seen.List)), [.. tooDeep, .. maps]);

        // A remark at the end of a few rows must not become the label.
        if (names.FindLast(name => _rowsWithKey[name] * RowsPerRareKey > _rows) is { } last)
        {
            names.Remove(last);
            names.Add(last);
        }

        return names;
    }

    /// <summary>Whether a key was met, or passed over as one of a map.</summary>
    public bool Knows(string name) => _seen.ContainsKey(name) || _innerKeys.Any(parent => IsInside(name, parent.Key));

    private static bool IsInside(string name, string parent) =>
        name.Length > parent.Length && name[parent.Length] == '.' && name.StartsWith(parent, StringComparison.Ordinal);

    private static Seen KindOf(JsonItem value) =>
        value.Type == JsonTokenType.Null ? Seen.Null
        : !value.IsArray ? Seen.Value
        : value.Cell is null ? Seen.NoCell
        : Seen.List;

    // A key that the first objects lack goes before the keys that follow it, so that the label stays last.
    private bool TryInsert(string name, string? following, JsonItem row)
    {
        if (row.Children.FirstOrDefault(member => member.IsObject && IsInside(name, member.Key)) is { } parent)
        {
            _innerKeys[parent.Key] = _innerKeys.GetValueOrDefault(parent.Key) + 1;
            if (_innerKeys[parent.Key] > MostInnerKeys)
            {
                return false;
            }
        }

        int place = following is null ? _names.Count : _names.IndexOf(following);
        _names.Insert(_names.Count < FileLimits.Columns ? place : throw source.TooWide(row.Line), name);
        return true;
    }
}
