using System.Globalization;
using System.Text.RegularExpressions;

namespace ChoquetML.Data.Formats;

/// <summary>Weka's ARFF, dense or sparse, and KEEL's dialect of it.</summary>
internal sealed partial class ArffSource : RowSource
{
    private const string NameStops = " \t{";

    private readonly IEnumerator<(long Line, string Text)> _lines;
    private readonly MissingWords _missing;
    private readonly List<ArffAttribute> _attributes = [];
    private readonly HashSet<(int Column, string Value)> _undeclared = [];
    private string? _output;

    // Weka would refuse a header with {10%,20%}; a file that has one means its data that way too.
    private bool _hasBarePercents;

    public ArffSource(DecodedText text, string name, MissingWords missing)
        : base(name)
    {
        _missing = missing;
        _lines = BoundedLines
            .Read(text.OpenReader(), this)
            .Select(line => (line.Line, Text: line.Text.TrimStart('\uFEFF').Trim()))
            .Where(line => line.Text is not ("" or ['%', ..]))
            .GetEnumerator();
        ReadHeader();
        Description = $"{(_output is null ? "ARFF" : "KEEL")}, {text.EncodingName}";
        var names = _attributes.ConvertAll(attribute => attribute.Name);
        Declared = new(
            names,
            _attributes.ConvertAll(attribute => attribute.Values),
            _output is not null && CellText.Find(names, _output) is >= 0 and int column ? column : null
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
        var declaredWords = _attributes.SelectMany(attribute => attribute.Values ?? []).ToHashSet();
        while (_lines.MoveNext())
        {
            long line = _lines.Current.Line;
            if (Split(line, WithoutComment(_lines.Current.Text, _hasBarePercents)) is { } tokens)
            {
                yield return new RawRow(line, [.. tokens.Select((token, column) => CellOf(line, column, token, declaredWords))]);
            }
        }
    }

    /// <summary>The text before a % that is outside quotes.</summary>
    private static string WithoutComment(string text, bool needsBlankBefore)
    {
        if (!text.Contains('%'))
        {
            return text;
        }

        for (int place = 0; place < text.Length; place++)
        {
            Tokens.Read(text, ref place, " \t,{}%");
            if (place < text.Length && text[place] == '%' && (!needsBlankBefore || (place > 0 && text[place - 1] is ' ' or '\t')))
            {
                return text[..place].TrimEnd();
            }
        }

        return text;
    }

    private void ReadHeader()
    {
        while (_lines.MoveNext())
        {
            var (line, text) = _lines.Current;
            int place = 0;
            string keyword = Tokens.Read(text, ref place, " \t%").Text.ToUpperInvariant();
            string rest = text[place..].TrimStart();
            switch (keyword)
            {
                case "@RELATION" or "@INPUT" or "@INPUTS":
                    break;
                case "@OUTPUT" or "@OUTPUTS":
                    _output = Tokens.SplitAt(WithoutComment(rest, needsBlankBefore: true), ',')[0];
                    break;
                case "@ATTRIBUTE":
                    _attributes.Add(_attributes.Count < FileLimits.Columns ? ReadAttribute(line, rest) : throw TooWide(line));
                    break;
                case "@DATA" when _attributes.Count > 0:
                    return;
                default:
                    throw Error(line, $"expected @attribute lines and then @data, but found {Phrase.Quote(text)}.");
            }
        }

        throw new TableException($"{Name} has an ARFF header but no @data line. Check that the file is complete.");
    }

    private ArffAttribute ReadAttribute(long line, string text)
    {
        int place = 0;
        string name = Tokens.Read(text, ref place, NameStops).Text;
        string type = WithoutComment(text[place..].Trim(), needsBlankBefore: false);
        if (type is ['{', ..] and not [.., '}'] && text.Contains('}'))
        {
            _hasBarePercents = true;
            type = WithoutComment(text[place..].Trim(), needsBlankBefore: true);
        }

        return type.StartsWith("relational", StringComparison.OrdinalIgnoreCase)
            ? throw Error(line, "relational attributes cannot be read. Flatten them into ordinary columns.")
            : new ArffAttribute(name, type);
    }

    private Token[]? Split(long line, string text)
    {
        if (text.EndsWith('}') && RowWeight().IsMatch(text))
        {
            Faults.Add(line, "the row has a weight", "Remove the weights in braces, or repeat the rows instead.");
            return null;
        }

        if (text is ['{', .. var pairs, '}'])
        {
            return Densify(line, pairs);
        }

        var tokens = Tokens.ReadAll(text, ',');
        return tokens.Length == 1 && _attributes.Count > 1 ? Tokens.ReadAll(text, Separators.Blanks) : tokens;
    }

    private Token[]? Densify(long line, string pairs)
    {
        Token[] cells = [.. _attributes.Select(attribute => attribute.Zero)];
        for (int place = Tokens.SkipBlanks(pairs, 0); place < pairs.Length; place = Tokens.SkipBlanks(pairs, place + 1))
        {
            string index = Tokens.Read(pairs, ref place, " \t,").Text;
            if (!int.TryParse(index, NumberStyles.None, CultureInfo.InvariantCulture, out int column) || column >= cells.Length)
            {
                Faults.Add(
                    line,
                    $"{Phrase.Quote(index)} in a sparse row is not an attribute number from 0 to {cells.Length - 1}",
                    "Correct the row."
                );
                return null;
            }

            cells[column] = Tokens.Read(pairs, ref place, ",");
        }

        return cells;
    }

    private string CellOf(long line, int column, Token token, HashSet<string> declaredWords)
    {
        if (column >= _attributes.Count)
        {
            return token.Text;
        }

        // A word such as NA that is declared is a value throughout the file, so where it is not meant as one it is blanked.
        var attribute = _attributes[column];
        bool isMissing =
            token is { IsQuoted: false, Text: "?" or "<null>" or "" }
            || (attribute.Values is null && _missing.Contains(token.Text));
        if (isMissing)
        {
            return declaredWords.Contains(token.Text) ? "" : token.Text;
        }

        if (!attribute.Allows(token.Text) && !_missing.Added.Contains(token.Text) && _undeclared.Add((column, token.Text)))
        {
            Faults.Add(
                line,
                $"{Phrase.Quote(token.Text)} is not a declared value of {Phrase.Quote(attribute.Name)} ({Phrase.QuoteAll(attribute.Values!)})",
                $"Correct the value, add it to its @attribute line, or pass it to {Advice.MissingWords()} if it means no value."
            );
        }

        return attribute.Standardize(token.Text);
    }

    [GeneratedRegex(@"^\s*@(?:relation|attribute)(?:\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();

    [GeneratedRegex(@"[,}\s]\{\s*[0-9.]+\s*\}$", RegexOptions.RightToLeft)]
    private static partial Regex RowWeight();
}
