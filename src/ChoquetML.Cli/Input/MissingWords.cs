using System.Collections.Frozen;

namespace ChoquetML.Cli.Input;

/// <summary>The cell texts that stand for a missing value.</summary>
internal sealed class MissingWords(IEnumerable<string> added, IEnumerable<string> removed)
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

    private readonly FrozenSet<string> words = Usual.Except(removed).Concat(added).Append("").ToFrozenSet(StringComparer.Ordinal);

    public bool Contains(string cell) => words.Contains(cell);
}
