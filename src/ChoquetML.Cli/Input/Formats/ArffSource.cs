using System.Globalization;
using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>Weka's ARFF, dense or sparse, and KEEL's dialect of it.</summary>
internal sealed partial class ArffSource : RowSource
{
    private readonly IEnumerator<(long Line, string Text)> lines;
    private readonly List<string> names = [];
    private readonly List<string[]?> nominalValues = [];
    private string? output;

    public ArffSource(DecodedText text, string name)
        : base(name)
    {
        lines = BoundedLines
            .Read(text.Reader, this)
            .Select(line => (line.Line, Text: line.Text.TrimStart('\uFEFF').Trim()))
            .Where(line => line.Text is not ("" or ['%', ..]))
            .GetEnumerator();
        ReadHeader();
        Description = $"{(output is null ? "ARFF" : "KEEL")}, {text.EncodingName}";
        Declared = new(
            names,
            nominalValues,
            output is not null && CellText.Find(names, output) is >= 0 and int column ? column : null
        );
    }

    public override string Description { get; }

    public override char? Separator => ',';

    public override Declarations Declared { get; }

    public static bool Recognizes(string head)
    {
        foreach (var line in head.AsSpan().EnumerateLines())
        {
            if (line.Trim() is not ([] or ['%', ..]))
            {
                return Opening().IsMatch(line);
            }
        }

        return false;
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        while (lines.MoveNext())
        {
            var (line, text) = lines.Current;
            string[] cells = text is ['{', .. var pairs, '}'] ? Densify(line, pairs) : Tokens.SplitAtCommas(text);
            yield return new RawRow(line, cells.Length == 1 && names.Count > 1 ? Tokens.SplitAtBlanks(text) : cells);
        }
    }

    private void ReadHeader()
    {
        while (lines.MoveNext())
        {
            var (line, text) = lines.Current;
            int place = 0;
            switch (Tokens.Read(text, ref place, " \t").ToUpperInvariant())
            {
                case "@RELATION" or "@INPUT" or "@INPUTS":
                    break;
                case "@OUTPUT" or "@OUTPUTS":
                    output = Tokens.Read(text, ref place, ",");
                    break;
                case "@ATTRIBUTE":
                    AddAttribute(line, text, place);
                    break;
                case "@DATA" when names.Count > 0:
                    return;
                default:
                    throw Error(line, $"expected @attribute lines and then @data, but found {Wording.Quote(text)}.");
            }
        }

        throw new BadDataException($"{Name} has an ARFF header but no @data line. Check that the file is complete.");
    }

    private void AddAttribute(long line, string text, int place)
    {
        if (names.Count == Limits.Columns)
        {
            throw TooWide(line);
        }

        names.Add(Tokens.Read(text, ref place, " \t{"));
        string type = text[place..].Trim();
        if (type.StartsWith("relational", StringComparison.OrdinalIgnoreCase))
        {
            throw Error(line, "relational attributes cannot be read. Flatten them into ordinary columns.");
        }

        int end = type.LastIndexOf('}');
        nominalValues.Add(type.StartsWith('{') ? Tokens.SplitAtCommas(type[1..(end < 0 ? type.Length : end)]) : null);
    }

    // A sparse row leaves out zeros, and the zero of a nominal attribute is its first value.
    private string[] Densify(long line, string pairs)
    {
        string[] cells = [.. nominalValues.Select(values => values?[0] ?? "0")];
        for (int place = Tokens.SkipBlanks(pairs, 0); place < pairs.Length; place = Tokens.SkipBlanks(pairs, place) + 1)
        {
            string index = Tokens.Read(pairs, ref place, " \t,");
            if (!int.TryParse(index, NumberStyles.None, CultureInfo.InvariantCulture, out int column) || column >= cells.Length)
            {
                throw Error(
                    line,
                    $"{Wording.Quote(index)} in a sparse row is not an attribute number from 0 to {cells.Length - 1}."
                );
            }

            cells[column] = Tokens.Read(pairs, ref place, ",");
        }

        return cells;
    }

    [GeneratedRegex(@"^\s*@(?:relation|attribute)(?:\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();
}
