using System.Text.Json;

namespace ChoquetML.Data.Formats.JsonText;

/// <summary>JSON or JSON Lines. A row is an object, whose keys name the columns, or an array of cells, as in a sheet.</summary>
internal sealed class JsonSource : RowSource
{
    private readonly Func<TextReader> _open;
    private readonly int _skipLines;
    private readonly JsonColumns _columns;
    private readonly IReadOnlyList<JsonItem>? _rowsOfDocument;
    private bool _rowsAreArrays;
    private bool _rowsShareLines;

    /// <param name="open">Gives the text from its start. It is read twice, first for its columns.</param>
    /// <param name="name">The file's name.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="notices">Hears where the rows were found, and what was left out.</param>
    public JsonSource(Func<TextReader> open, string name, TableOptions options, Notices notices)
        : base(name)
    {
        _open = open;
        _skipLines = options.SkipLines;
        _columns = new JsonColumns(this);
        var rest = OpenItems().Read().GetEnumerator();
        var first = Remaining(rest).Take(2).ToList();
        _rowsOfDocument = first is [{ IsObject: true } only] ? JsonTables.RowsOf(only, name, options, notices) : null;
        Survey(_rowsOfDocument ?? first.Concat(Remaining(rest)), isStreamed: options.ExpectedNames.Count > 0);
        Faults.ThrowIfAny();
        if (_rowsAreArrays)
        {
            return;
        }

        var names = _columns.Finish(notices);
        if (names.Count == 0)
        {
            throw new TableException($"{name} is empty: it has no JSON object with a key that can be a column.");
        }

        AddExpectedKeys(names, options.ExpectedNames, notices);
        Declared = Declarations.Of(names);
    }

    public override string Description => _rowsShareLines ? "JSON (messages count each row as a line)" : "JSON";

    public override Declarations? Declared { get; }

    public override bool IsFreeForm => _rowsAreArrays;

    public static bool Recognizes(string head, int skipLines)
    {
        var text = new StringReader(head);
        for (int line = 0; line < skipLines && text.Peek() >= 0; line++)
        {
            text.ReadLine();
        }

        if (skipLines == 0 && head.AsSpan().TrimStart() is not ['{' or '[' or '/' or '#' or '`', ..])
        {
            return false;
        }

        try
        {
            var tokens = new JsonTokens(text, firstLine: 1);
            JsonTokenType Next() => tokens.Read() ? tokens.Type : JsonTokenType.None;
            return Next() switch
            {
                JsonTokenType.StartObject => Next() is JsonTokenType.PropertyName or JsonTokenType.EndObject,
                JsonTokenType.StartArray => Next() is var second
                    && (
                        second is JsonTokenType.StartObject or JsonTokenType.StartArray
                        || (second == JsonTokenType.EndArray && Next() == JsonTokenType.None)
                    ),
                _ => false,
            };
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        var places = (Declared?.Names ?? []).Select((name, place) => (name, place)).ToDictionary();
        long number = _skipLines;
        foreach (var row in (_rowsOfDocument ?? OpenItems().Read()).Where(IsRow))
        {
            number++;
            long line = _rowsShareLines ? number : row.Line;
            var values = _rowsAreArrays ? [.. row.Children] : InColumns(row, places);
            yield return new RawRow(
                line,
                Array.ConvertAll(values, value => value?.Cell ?? ""),
                Array.ConvertAll(values, value => value?.Type == JsonTokenType.Number)
            );
        }
    }

    private static bool IsRow(JsonItem item) => item.Type != JsonTokenType.Null;

    private static IEnumerable<JsonItem> Remaining(IEnumerator<JsonItem> items)
    {
        while (items.MoveNext())
        {
            yield return items.Current;
        }
    }

    private JsonItem?[] InColumns(JsonItem row, Dictionary<string, int> places)
    {
        var values = new JsonItem?[places.Count];
        foreach (var (name, value) in row.Flatten())
        {
            if (places.TryGetValue(name, out int place))
            {
                values[place] = value;
            }
            else if (!_columns.Knows(name))
            {
                throw Changed(row.Line);
            }
        }

        return values;
    }

    private JsonItems OpenItems()
    {
        var text = _open();
        int skipped = BoundedLines.Read(text, this).Take(_skipLines).Count();
        return new(new JsonTokens(text, skipped + 1L), this);
    }

    private void Survey(IEnumerable<JsonItem> rows, bool isStreamed)
    {
        long count = 0;
        long lastLine = 0;
        foreach (var row in rows.Where(IsRow))
        {
            count++;
            _rowsAreArrays |= count == 1 && row.IsArray;
            _rowsShareLines |= row.Line <= lastLine;
            lastLine = row.Line;
            if (_rowsAreArrays ? !row.IsArray : !row.IsObject)
            {
                string found = row.IsNested ? "a row of another kind" : Phrase.Quote(row.Text);
                Faults.Add(
                    row.Line,
                    $"expected a JSON {(_rowsAreArrays ? "array" : "object")}, but found {found}",
                    "Write all rows alike."
                );
            }
            else if (row.IsObject)
            {
                _columns.Add(row);
            }

            if (!isStreamed && !FileLimits.AllowTable(count, _columns.Count))
            {
                throw TooManyCells(count, _columns.Count);
            }
        }
    }

    // Programs leave out a key whose value is null, and in a short file that may be every time.
    private void AddExpectedKeys(List<string> names, IReadOnlyList<string> expected, Notices notices)
    {
        string[] absent = [.. expected.Where(name => CellText.Find(names, name) < 0)];
        if (absent.Length > 0 && absent.Length < expected.Count)
        {
            notices.Warn(
                $"{Name}: no object has {Phrase.QuoteAll(absent)}, which the model uses, so those values are missing. The keys are {Phrase.QuoteAll(names)}."
            );
            names.AddRange(absent.Except(names));
        }
    }
}
