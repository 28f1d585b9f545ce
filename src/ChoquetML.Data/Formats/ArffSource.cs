namespace ChoquetML.Data.Formats;

/// <summary>Weka's ARFF, dense or sparse, and KEEL's dialect of it.</summary>
internal sealed partial class ArffSource : RowSource
{
    private static readonly Tokens Words = new(Tokens.AnyQuote, hasJavaEscapes: true);
    private readonly IEnumerator<(long Line, string Text)> _lines;
    private readonly MissingWords _missing;
    private readonly List<Attribute> _attributes = [];

    public ArffSource(DecodedText text, string name, MissingWords missing)
        : base(name)
    {
        _missing = missing;
        _lines = text.ReadLines().Where(line => line.Text is not ("" or ['%', ..])).GetEnumerator();
        string? output = ReadHeader();
        var names = _attributes.ConvertAll(attribute => attribute.Name);
        int? label = output is not null && CellText.Find(names, output) is >= 0 and int column ? column : null;
        Declared = new(names, _attributes.ConvertAll(attribute => attribute.Values), label);
        (Separator, Description) = (',', $"{(output is null ? "ARFF" : "KEEL")}, {text.EncodingName}");
    }

    public static bool Recognizes(string[] head) =>
        Opening().IsMatch(head.FirstOrDefault(line => line.Trim() is not ("" or ['%', ..]), ""));

    public override IEnumerable<RawRow> ReadRows()
    {
        var declaredWords = _attributes.SelectMany(attribute => attribute.Values ?? []).ToHashSet();
        while (_lines.MoveNext())
        {
            long line = _lines.Current.Line;
            var tokens = Split(line, WithoutComment(_lines.Current.Text));
            yield return new(line, [.. tokens.Select((token, column) => CellOf(line, column, token, declaredWords))]);
        }
    }

    /// <summary>The text before a % that is outside quotes.</summary>
    private static string WithoutComment(string text)
    {
        for (int place = text.Contains('%') ? 0 : text.Length; place < text.Length; place++)
        {
            Words.Read(text, ref place, " \t,{}%");
            if (place < text.Length && text[place] == '%')
            {
                return text[..place].TrimEnd();
            }
        }

        return text;
    }

    /// <summary>Reads up to the data, and gives the name of KEEL's output.</summary>
    private string? ReadHeader()
    {
        string? output = null;
        while (_lines.MoveNext())
        {
            var (line, text) = _lines.Current;
            int place = 0;
            switch (Words.Read(text, ref place, " \t%").Text.ToUpperInvariant())
            {
                case "@RELATION" or "@INPUT" or "@INPUTS":
                    break;
                case "@OUTPUT" or "@OUTPUTS":
                    output = Words.Read(text, ref place, ",%").Text;
                    break;
                case "@ATTRIBUTE":
                    _attributes.Add(ReadAttribute(line, text[place..].TrimStart()));
                    break;
                case "@DATA" when _attributes.Count > 0:
                    return output;
                default:
                    throw Error(line, $"expected @attribute lines and then @data, but found {Phrase.Quote(text)}.");
            }
        }

        throw new TableException($"{Name} has an ARFF header but no @data line. Check that the file is complete.");
    }

    private Attribute ReadAttribute(long line, string text)
    {
        int place = 0;
        string name = Words.Read(text, ref place, " \t{").Text;
        string type = WithoutComment(text[place..].Trim());
        bool Is(string keyword) => type.StartsWith(keyword, StringComparison.OrdinalIgnoreCase);
        string list = type.Trim('{', '}');
        return Is("{") && !type.EndsWith('}')
                ? throw Error(line, "the list of values is not closed. Put quotes around a value with %.")
            : Is("relational") ? throw Error(line, "relational attributes cannot be read. Flatten them into ordinary columns.")
            : Is("{") ? new(name, Words.Split(list, list.Contains(',') ? ',' : Tokens.Blanks), [])
            : new(name, null, Is("date") ? JavaDates.FormatsOf(Words.Split(type["date".Length..], '\n')[0]) : []);
    }

    private List<Token> Split(long line, string text)
    {
        if (text.EndsWith('}') && RowWeight().IsMatch(text))
        {
            throw Error(line, "the row has a weight. Remove the weights in braces, or repeat the rows instead.");
        }

        if (text is not ['{', .. var pairs, '}'])
        {
            var tokens = Words.ReadAll(text, ',');
            return tokens.Count == 1 && _attributes.Count > 1 ? Words.ReadAll(text, Tokens.Blanks) : tokens;
        }

        // A sparse row leaves out its zeros, and the zero of a nominal attribute is its first value.
        var cells = _attributes.ConvertAll(attribute => new Token(attribute.Values?.FirstOrDefault() ?? "0", IsQuoted: true));
        for (int place = 0; place < pairs.Length; place++)
        {
            if (Words.Read(pairs, ref place, " \t,").Text is [_, ..] index)
            {
                bool isKnown =
                    int.TryParse(index, CultureInfo.InvariantCulture, out int number) && number >= 0 && number < cells.Count;
                int column = isKnown ? number : throw Error(line, $"{Phrase.Quote(index)} is not the number of an attribute.");
                cells[column] = Words.Read(pairs, ref place, ",");
            }
        }

        return cells;
    }

    private string CellOf(long line, int column, Token token, HashSet<string> declaredWords)
    {
        // A word such as NA that is declared is a value throughout the file, so where it is not meant as one it is blanked.
        var attribute = _attributes.ElementAtOrDefault(column);
        bool isMark = token is { IsQuoted: false, Text: "?" or "<null>" or "" };
        if (isMark || (attribute?.Values is null && _missing.Contains(token.Text)))
        {
            return declaredWords.Contains(token.Text) ? "" : token.Text;
        }

        return attribute?.Allows(token.Text) != false || _missing.Added.Contains(token.Text)
            ? JavaDates.ToIso(token.Text, attribute?.DateFormats ?? [])
            : throw Error(
                line,
                $"{Phrase.Quote(token.Text)} is not a declared value of {Phrase.Quote(attribute.Name)} ({Phrase.QuoteAll(attribute.Values!)}). Correct the value, add it to its @attribute line, or pass it to {Advice.MissingWords()} if it means no value."
            );
    }

    [GeneratedRegex(@"^\s*@(?:relation|attribute)(?:\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();

    [GeneratedRegex(@"[,}\s]\{\s*[0-9.]+\s*\}$", RegexOptions.RightToLeft)]
    private static partial Regex RowWeight();

    private sealed record Attribute(string Name, string[]? Values, string[] DateFormats)
    {
        private readonly HashSet<string>? _allowed = Values?.Select(CellText.WithoutZeroFraction).ToHashSet();

        public bool Allows(string value) => _allowed?.Contains(CellText.WithoutZeroFraction(value)) != false;
    }

    /// <summary>Reads dates by the patterns of Java's SimpleDateFormat.</summary>
    private static partial class JavaDates
    {
        /// <summary>.NET's formats for a pattern: as it is, and with numbers of one digit as Java allows; each also without its zone.</summary>
        public static string[] FormatsOf(string pattern)
        {
            string exact = Field().Replace(pattern, field => FormatOf(field.Value));
            string lenient = Field()
                .Replace(exact, field => field.Value is "dd" or "MM" or "HH" or "hh" ? field.Value[1..] : field.Value);
            string[] formats = pattern.Contains("yy", StringComparison.Ordinal) ? [exact, lenient] : [];
            return [.. formats, .. formats.Select(format => format.Replace("zzz", "", StringComparison.Ordinal))];
        }

        /// <summary>A date as ISO text; any other value as it is. A zone such as CET has no one offset, so its clock is kept.</summary>
        public static string ToIso(string value, string[] formats)
        {
            const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
            if (formats is not [var format, ..])
            {
                return value;
            }

            bool hasZone = format.Contains("zzz", StringComparison.Ordinal);
            string text = hasZone ? Zone().Replace(value, zone => zone.Groups["utc"].Success ? "+00:00" : "") : value;
            return !DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, Styles, out var date) ? value
                : hasZone && text.Length >= value.Length ? IsoText.Of(date)
                : IsoText.Of(date.DateTime, withTime: format.AsSpan().ContainsAny('H', 'h'));
        }

        private static string FormatOf(string field) =>
            field[0] switch
            {
                'E' => field.Length > 3 ? "dddd" : "ddd",
                'S' => new('f', field.Length),
                'a' => "tt",
                'z' or 'Z' or 'X' => "zzz",
                _ => field,
            };

        [GeneratedRegex(@"'[^']*'|([A-Za-z])\1*")]
        private static partial Regex Field();

        [GeneratedRegex(@"(?<utc>\b(?:UTC|GMT)\b(?![-+])|Z$)|\b(?!SAT|OCT)[A-Z]{2,4}T\b")]
        private static partial Regex Zone();
    }
}
