using System.Collections.Frozen;

namespace ChoquetML.Cli.Input;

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

    public MissingWords(IEnumerable<string> added, IEnumerable<string> removed)
    {
        Added = [.. added.Distinct()];
        Removed = [.. removed.Distinct()];
        All = [.. Usual.Except(Removed).Union(Added)];
        _words = All.Append("").ToFrozenSet(StringComparer.Ordinal);
        _codes = Added.Where(Numbers.IsNumber).Select(CellText.WithoutZeroFraction).ToFrozenSet(StringComparer.Ordinal);
    }

    /// <summary>The words of --missing.</summary>
    public IReadOnlyList<string> Added { get; }

    /// <summary>The words of --not-missing.</summary>
    public IReadOnlyList<string> Removed { get; }

    /// <summary>All the words, besides the empty one.</summary>
    public IReadOnlyList<string> All { get; }

    /// <summary>Whether a cell means no value. A whole number such as -200 also matches -200.0.</summary>
    public bool Contains(string cell) =>
        _words.Contains(cell) || (_codes.Count > 0 && _codes.Contains(CellText.WithoutZeroFraction(cell)));

    /// <summary>These words, changed as a later command line says.</summary>
    public MissingWords Then(MissingWords later) =>
        new(Added.Except(later.Removed).Concat(later.Added), Removed.Concat(later.Removed));
}
