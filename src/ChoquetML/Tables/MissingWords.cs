using System.Collections.Frozen;

namespace ChoquetML.Tables;

/// <summary>The cell texts that stand for a missing value.</summary>
internal sealed class MissingWords
{
    // Matched with their case, since "Na" and "Nan" are an element and a name.
    private static readonly string[] Usual =
    [
        "?",
        "NA",
        "N/A",
        "n/a",
        "<NA>",
        "NaN",
        "nan",
        "NAN",
        "null",
        "NULL",
        "<null>",
        @"\N",
        "#N/A",
        "#DIV/0!",
        "#VALUE!",
        "#NUM!",
        "#REF!",
        "#NAME?",
        "#NULL!",
    ];

    private readonly FrozenSet<string> _words;
    private readonly FrozenSet<string> _codes;

    private MissingWords(IEnumerable<string> added, IEnumerable<string> removed)
    {
        Added = [.. added.Distinct()];
        Removed = [.. removed.Distinct()];
        All = [.. Usual.Except(Removed).Union(Added)];
        _words = All.Append("").ToFrozenSet(StringComparer.Ordinal);
        _codes = Added.Where(Numbers.IsNumber).Select(CellText.WithoutZeroFraction).ToFrozenSet(StringComparer.Ordinal);
        PlainFormat = new ValueFormat { MissingWords = All };
    }

    public static MissingWords Default { get; } = new([], []);

    /// <summary>The format of plain numbers with these words.</summary>
    public ValueFormat PlainFormat { get; }

    /// <summary>The words that the user has added.</summary>
    public IReadOnlyList<string> Added { get; }

    /// <summary>The usual words that the user has called real values.</summary>
    public IReadOnlyList<string> Removed { get; }

    /// <summary>All the words, besides the empty one.</summary>
    public IReadOnlyList<string> All { get; }

    /// <summary>Whether a cell means no value. A whole number such as -200 also matches -200.0.</summary>
    public bool Contains(string cell) =>
        _words.Contains(cell) || (_codes.Count > 0 && _codes.Contains(CellText.WithoutZeroFraction(cell)));

    /// <summary>These words, changed as later options say.</summary>
    public MissingWords Then(IReadOnlyList<string> added, IReadOnlyList<string> removed) =>
        added.Count + removed.Count == 0
            ? this
            : new(Added.Except(removed).Concat(added.Select(CellText.Clean)), Removed.Concat(removed));

    public static MissingWords Read(ModelReader reader)
    {
        string[] Words() => reader.List("words for no value", int.MaxValue, () => reader.Text("words for no value"));

        return Default.Then(Words(), Words());
    }

    public void Write(ModelWriter writer)
    {
        writer.List(Added, writer.Text);
        writer.List(Removed, writer.Text);
    }
}
