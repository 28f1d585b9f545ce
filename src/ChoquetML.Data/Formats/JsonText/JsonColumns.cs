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
    private readonly Dictionary<string, Spellings> _spellings = [];
    private long _rows;

    public int Count => _names.Count;

    public void Add(long line, Member[] row)
    {
        _rows++;
        string? following = null;
        foreach (var member in Member.Flatten(row).Reverse())
        {
            if ((_seen.GetValueOrDefault(member.Key!) ?? Insert(member.Key!, following, row)) is not { } seen)
            {
                continue;
            }

            if (seen.LastRow == _rows)
            {
                throw source.Error(line, $"the key {Phrase.Quote(member.Key!)} is given twice. Keep one value for each key.");
            }

            seen.LastRow = _rows;
            seen.Rows++;
            seen.Spellings.AreDistinct |= seen.Spellings.LastRow == _rows;
            seen.Spellings.LastRow = _rows;
            seen.HasValue |= member.Value.ValueKind != JsonValueKind.Null;
            seen.HasList |= member.IsArray;
            seen.IsTooDeep |= member.IsArray && member.Cell is null;
            following = member.Key;
        }
    }

    /// <summary>The column of a key. Keys that differ only in case are one, unless a record has both.</summary>
    public string ColumnOf(string key) =>
        _seen.GetValueOrDefault(key)?.Spellings is { AreDistinct: false } alike ? alike.First : key;

    /// <summary>The columns in order, without those that cannot be cells.</summary>
    public Declarations Finish()
    {
        string[] maps = [.. _innerKeys.Where(parent => parent.Value > MostInnerKeys).Select(parent => parent.Key)];
        var names = _names.FindAll(name => ColumnOf(name) == name && !Array.Exists(maps, map => IsInside(name, map)));
        var tooDeep = names.FindAll(name => _seen[name].IsTooDeep);

        // A null in the place of an inner object is no column of its own.
        names = [.. names.Except(tooDeep).Where(name => _seen[name].HasValue || !_names.Exists(other => IsInside(other, name)))];

        // A remark at the end of a few rows must not become the label.
        string? last = names.FindLast(name => _seen[name].Rows * RowsPerRareKey > _rows);
        return Declarations.Of([.. names.OrderBy(name => name == last)]) with
        {
            Lists = names.FindAll(name => _seen[name].HasList),
            LeftOut = [.. tooDeep, .. maps],
        };
    }

    private static bool IsInside(string name, string parent) =>
        name.Length > parent.Length && name[parent.Length] == '.' && name.StartsWith(parent, StringComparison.Ordinal);

    // A key that the first objects lack goes before the keys that follow it, so that the label stays last.
    private Seen? Insert(string name, string? following, Member[] row)
    {
        string? parent = Array.Find(row, member => member.IsObject && IsInside(name, member.Key!)).Key;
        if (parent is not null && (_innerKeys[parent] = _innerKeys.GetValueOrDefault(parent) + 1) > MostInnerKeys)
        {
            return null;
        }

        source.CheckSize(1, _names.Count + 1);
        _names.Insert(following is null ? _names.Count : _names.IndexOf(following), name);
        string key = CellText.LooseKey(name);
        _spellings.TryAdd(key, new(name));
        return _seen[name] = new(_spellings[key]);
    }

    private sealed record Spellings(string First)
    {
        public long LastRow { get; set; }

        public bool AreDistinct { get; set; }
    }

    private sealed record Seen(Spellings Spellings)
    {
        public long Rows { get; set; }
        public long LastRow { get; set; }
        public bool HasValue { get; set; }
        public bool HasList { get; set; }
        public bool IsTooDeep { get; set; }
    }
}

/// <summary>A JSON value, with its key unless it is an element of an array.</summary>
internal readonly record struct Member(string? Key, JsonElement Value)
{
    public bool IsObject => Value.ValueKind == JsonValueKind.Object;

    public bool IsArray => Value.ValueKind == JsonValueKind.Array;

    public bool IsNested => IsObject || IsArray;

    public Member[] Children =>
        IsObject ? [.. Value.EnumerateObject().Select(member => new Member(CellText.Clean(member.Name), member.Value))]
        : IsArray ? [.. Value.EnumerateArray().Select(element => new Member(null, element))]
        : [];

    /// <summary>Its cell, or null if it is too deep to be one.</summary>
    public string? Cell =>
        Value.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => "",
            JsonValueKind.String => CellText.Clean(Value.GetString()!),
            JsonValueKind.Array when Children is var items && !items.Any(item => item.IsNested) => NestedValues.Join(
                items.Select(item => item.Cell!)
            ),
            _ => IsNested ? null : Value.GetRawText(),
        };

    /// <summary>Members under their column names, with those of inner objects in their place.</summary>
    public static IEnumerable<Member> Flatten(Member[] members) =>
        Array.Exists(members, member => member.IsObject) ? members.SelectMany(member => member.Leaves) : members;

    private IEnumerable<Member> Leaves => IsObject ? Flatten(Children).Select(Inside) : [this];

    private Member Inside(Member inner) => inner with { Key = NestedValues.NameOf(Key, inner.Key!) };
}
