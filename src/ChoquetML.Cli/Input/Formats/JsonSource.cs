using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>A JSON array of flat objects, or JSON Lines. Each key is a column, and a key that an object lacks is a missing value.</summary>
internal sealed partial class JsonSource : RowSource
{
    private const int LongestOpening = 3;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly Func<TextReader> _open;
    private readonly int _skipLines;
    private readonly List<string> _names = [];
    private readonly HashSet<string> _nestedKeys = [];
    private readonly bool _objectsShareLines;

    /// <param name="open">Gives the text from its start. It is read twice, since any object may bring a new key.</param>
    /// <param name="name">The file's name.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="notices">Hears of the keys that no object has.</param>
    public JsonSource(Func<TextReader> open, string name, ReadOptions options, INotices notices)
        : base(name)
    {
        _open = open;
        _skipLines = options.SkipLines;
        var known = new HashSet<string>();
        long rows = 0;
        long lastLine = 0;
        foreach (var (line, members) in Parse())
        {
            rows++;
            _objectsShareLines |= line == lastLine;
            lastLine = line;
            AddNewKeys(line, members, known);
            if (options.ExpectedNames.Count == 0 && !FileLimits.AllowTable(rows, _names.Count))
            {
                throw TooManyCells(rows, _names.Count);
            }
        }

        Faults.ThrowIfAny();
        if (_names.Count == 0)
        {
            throw new BadDataException($"{name} is empty: it has no JSON object with a key.");
        }

        AddExpectedKeys(options.ExpectedNames, notices);
        Declared = Declarations.Of(_names);
    }

    public override string Description => _objectsShareLines ? "JSON (messages count each object as a line)" : "JSON";

    public override Declarations Declared { get; }

    public static bool Recognizes(string head, int skipLines)
    {
        var lines = new StringReader(head);
        var opening = new StringBuilder();
        for (int line = 1; opening.Length < LongestOpening && lines.ReadLine()?.Trim() is { } text; line++)
        {
            if (line > skipLines && text.Length > 0 && !JsonObjects.OpensComment(text[0]))
            {
                opening.Append(text);
            }
        }

        return Opening().IsMatch(opening.ToString());
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        var columns = _names.Index().ToDictionary(each => each.Item, each => each.Index);
        long number = _skipLines;
        foreach (var (line, members) in Parse())
        {
            number++;
            var cells = new string[_names.Count];
            var isNumber = new bool[_names.Count];
            Array.Fill(cells, "");
            foreach (var member in members)
            {
                int column = columns.TryGetValue(member.Key, out int found) ? found : throw Changed(line);
                cells[column] = member.Text;
                isNumber[column] = member.IsNumber;
            }

            yield return new RawRow(_objectsShareLines ? number : line, cells, isNumber);
        }
    }

    // A key that the first objects lack goes before the keys that follow it, so that the label stays last.
    private void AddNewKeys(long line, List<Member> members, HashSet<string> known)
    {
        for (int i = members.Count - 1; i >= 0; i--)
        {
            if (known.Add(members[i].Key))
            {
                int place = i + 1 < members.Count ? _names.IndexOf(members[i + 1].Key) : _names.Count;
                _names.Insert(_names.Count < FileLimits.Columns ? place : throw TooWide(line), members[i].Key);
            }
        }
    }

    // Programs leave out a key whose value is null, and in a short file that may be every time.
    private void AddExpectedKeys(IReadOnlyList<string> expected, INotices notices)
    {
        string[] absent = [.. expected.Where(name => CellText.Find(_names, name) < 0)];
        if (absent.Length > 0 && absent.Length < expected.Count)
        {
            notices.Warn(
                $"{Name}: no object has {Wording.QuoteAll(absent)}, which the model uses, so those values are missing. The keys are {Wording.QuoteAll(_names)}."
            );
            _names.AddRange(absent.Except(_names));
        }
    }

    private IEnumerable<(long Line, List<Member> Members)> Parse() =>
        new JsonObjects(_open(), this, _skipLines).Read().Select(each => (each.Line, MembersOf(each.Line, each.Text)));

    private List<Member> MembersOf(long line, string text)
    {
        var members = new List<Member>();
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            var keys = new HashSet<string>();
            foreach (var property in document.RootElement.EnumerateObject())
            {
                string key = CellText.Clean(property.Name);
                if (keys.Add(key))
                {
                    members.Add(new(key, TextOf(line, key, property.Value), property.Value.ValueKind == JsonValueKind.Number));
                }
                else
                {
                    Faults.Add(line, $"the key {Wording.Quote(key)} is given twice", "Keep one value for each key.");
                }
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            long within = (error as JsonException)?.LineNumber ?? 0;
            Faults.Add(
                line + within,
                $"{Wording.Quote(text.Split('\n')[within].Trim())} is not valid JSON",
                "Check its quotes and commas."
            );
        }

        return members;
    }

    private string TextOf(long line, string key, JsonElement value)
    {
        bool isNested = value.ValueKind is JsonValueKind.Object or JsonValueKind.Array;
        if (isNested && _nestedKeys.Add(key))
        {
            string kind = value.ValueKind == JsonValueKind.Array ? "list" : "object";
            Faults.Add(
                line,
                $"{Wording.Quote(key)} holds a nested {kind}",
                $"Flatten or remove nested values. {JsonObjects.ShapeAdvice}"
            );
        }

        return isNested || value.ValueKind == JsonValueKind.Null ? ""
            : value.ValueKind == JsonValueKind.String ? CellText.Clean(value.GetString()!)
            : value.GetRawText();
    }

    [GeneratedRegex("""\A\s*(?:\{\s*["}]|\[\s*(?:[\[{]|\]\s*\z))""")]
    private static partial Regex Opening();

    private readonly record struct Member(string Key, string Text, bool IsNumber);
}
