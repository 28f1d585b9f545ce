using System.Text.Json;

namespace ChoquetML.Data.Formats.JsonText;

/// <summary>JSON or JSON Lines. A row is an object, whose keys name the columns, or an array of cells, as in a sheet.</summary>
internal sealed partial class JsonSource : RowSource
{
    private static readonly JsonSerializerOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private readonly JsonColumns _columns;

    // They are gone through twice, first for the columns.
    private readonly Func<IEnumerable<(long Line, Member[] Members)>> _rows;

    public JsonSource(DecodedText text, string name, TableOptions options)
        : base(name)
    {
        if (text.Head.Select(line => line.Trim()).Where(HasContent).Take(2).ToList() is [['{', .., '}'], ['{', ..]])
        {
            Description = "JSON Lines";
            _rows = () =>
                text.ReadLines(willReadAgain: true)
                    .Where(line => HasContent(line.Text))
                    .Select(line => (line.Line, new Member(null, Parse(line.Text, line.Line)).Children));
        }
        else
        {
            Description = "JSON (messages count each row as a line)";
            var rows = JsonTables.RowsOf(Parse(text.ReadToEnd(), options.SkipLines + 1), name, options);
            _rows = () => rows.Select((row, place) => (options.SkipLines + place + 1L, row));
        }

        IsFreeForm = _rows().FirstOrDefault(row => row.Members.Length > 0).Members is [{ Key: null }, ..];
        _columns = new JsonColumns(this);
        long count = 0;
        foreach (var (line, members) in _rows())
        {
            if (members is [var first, ..] && first.Key is null != IsFreeForm)
            {
                throw Error(line, $"expected a JSON {(IsFreeForm ? "array" : "object")}. Write all rows alike.");
            }

            _columns.Add(line, IsFreeForm ? [] : members);
            CheckSize(options.ExpectedNames.Count == 0 ? ++count : 1, _columns.Count);
        }

        Declared = IsFreeForm ? null : WithExpectedKeys(_columns.Finish(), options);
    }

    public static bool Recognizes(string[] head) => Opening().IsMatch(string.Join('\n', head));

    public override IEnumerable<RawRow> ReadRows()
    {
        var places = (Declared?.Names ?? []).Select((name, place) => (name, place)).ToDictionary();
        foreach (var (line, members) in _rows())
        {
            var values = IsFreeForm ? members : new Member[places.Count];
            foreach (var member in IsFreeForm ? [] : Member.Flatten(members))
            {
                if (places.TryGetValue(_columns.ColumnOf(member.Key!), out int place))
                {
                    values[place] = member;
                }
            }

            string[] cells = Array.ConvertAll(values, value => value.Cell ?? "");
            bool[] isNumber = Array.ConvertAll(values, value => value.Value.ValueKind == JsonValueKind.Number);
            bool[]? isOmitted = IsFreeForm ? null : Array.ConvertAll(values, value => value.Key is null);
            yield return new(line, cells, isNumber) { IsOmitted = isOmitted };
        }
    }

    private static bool HasContent(string line) => line is not ("" or ['/', '/', ..]);

    private JsonElement Parse(string text, long firstLine)
    {
        try
        {
            return JsonSerializer.Deserialize<JsonElement>(AsStandard(text), Lenient);
        }
        catch (JsonException error)
        {
            string line = text.Split('\n').ElementAtOrDefault((int)(error.LineNumber ?? 0)) ?? "";
            string near = Phrase.Quote(line[Math.Clamp((int)(error.BytePositionInLine ?? 0) - 10, 0, line.Length)..].Trim());
            throw Error(firstLine + (error.LineNumber ?? 0), $"the text is not valid JSON near {near}. Mend it there.");
        }
    }

    // DuckDB and Python write NaN and Infinity bare, which no option of the parser allows.
    private static string AsStandard(string text) =>
        text.Contains("NaN") || text.Contains("Infinity") ? StringOrNonFinite().Replace(text, AsStandard) : text;

    private static string AsStandard(Match token) =>
        token.Value == "NaN" ? "null"
        : token.Value[0] == '"' ? token.Value
        : $"\"{token.Value}\"";

    // Programs leave out a key whose value is null, and in a short file that may be every time.
    private Declarations WithExpectedKeys(Declarations found, TableOptions options)
    {
        if (found.Names.Count == 0)
        {
            throw new TableException($"{Name} is empty: it has no JSON object with a key that can be a column.");
        }

        bool IsItem(string name) =>
            found.Lists.Except(options.ExpectedNames).Any(list => name.StartsWith(list + ".", StringComparison.Ordinal));
        string[] absent = [.. options.ExpectedNames.Where(name => CellText.Find(found.Names, name) < 0 && !IsItem(name))];
        if (absent.Length == 0 || absent.Length == options.ExpectedNames.Count)
        {
            return found;
        }

        options.Notices.Warn(
            $"{Name}: no object has {Phrase.QuoteAll(absent)}, which the model uses, so those values are missing. The keys are {Phrase.QuoteAll(found.Names)}."
        );
        return Declarations.Of([.. found.Names.Union(absent)]) with { Lists = found.Lists, LeftOut = found.LeftOut };
    }

    // Remarks and Markdown fences are passed over, so that the parser names them.
    [GeneratedRegex("""\A(?>(?:\s|(?://|#|```).*|/\*(?s:.*?)\*/)*)(?:\{\s*["}/]|\[\s*(?:[\[{/]|\]\s*\z))""")]
    private static partial Regex Opening();

    [GeneratedRegex("""NaN|-?Infinity|"(?>[^"\\\n]+|\\.)*(?:")""")]
    private static partial Regex StringOrNonFinite();
}
