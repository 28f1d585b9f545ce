using System.Globalization;
using System.Text.RegularExpressions;

namespace ChoquetML.Data.Formats;

/// <summary>The sparse text of LIBSVM and SVMlight: a label, and then index:value for each feature that is not zero.</summary>
internal sealed partial class LibsvmSource : RowSource
{
    private const string FeatureStem = "feature";
    private const string QueryId = "qid:";
    private const int LinesToRecognize = 20;
    private const string Fix = "Write each row as a number and then pairs such as 3:0.5.";

    private readonly Func<TextReader> _open;
    private readonly int _skipLines;
    private readonly int _firstIndex = 1;
    private readonly int _featureCount;

    /// <param name="open">Gives the text from its start. It is read twice, since any row may have the highest index.</param>
    /// <param name="name">The file's name.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="notices">Hears how the columns were matched.</param>
    public LibsvmSource(Func<TextReader> open, string name, TableOptions options, Notices notices)
        : base(name)
    {
        _open = open;
        _skipLines = options.SkipLines;

        // A model's features are there even if every row leaves them out.
        int[] expected = [.. options.ExpectedNames.Select(IndexOfName).OfType<int>()];
        int lastIndex = expected.DefaultIfEmpty().Max();
        _firstIndex = expected.Contains(0) ? 0 : 1;
        long rows = 0;
        foreach (var (_, _, pairs) in Parse())
        {
            rows++;
            foreach (var (index, _) in pairs)
            {
                _firstIndex = Math.Min(_firstIndex, index);
                lastIndex = Math.Max(lastIndex, index);
            }

            if (options.ExpectedNames.Count == 0 && !FileLimits.AllowTable(rows, lastIndex))
            {
                throw TooManyCells(rows, lastIndex);
            }
        }

        Faults.ThrowIfAny();
        _featureCount = lastIndex - _firstIndex + 1;
        IReadOnlyList<string> names = [.. Enumerable.Range(_firstIndex, _featureCount).Select(index => $"{FeatureStem}{index}")];
        if (expected.Length < options.ExpectedNames.Count && _featureCount <= options.ExpectedNames.Count)
        {
            names = options.ExpectedNames;
            _featureCount = names.Count;
            notices.Note($"{name}: the indexes are taken as the model's features in order, from {_firstIndex}.");
        }

        Declared = Declarations.Of([.. names, "label"]) with { Output = _featureCount };
    }

    public override string Description => "LIBSVM";

    public override Declarations Declared { get; }

    public static bool Recognizes(string head, int skipLines)
    {
        var rows = new List<string[]>();
        using var text = new StringReader(head);
        for (int line = 1; rows.Count < LinesToRecognize && text.ReadLine() is { } next; line++)
        {
            if (line <= skipLines || Words(next) is not [_, ..] words)
            {
                continue;
            }

            if (rows.Count == 0 && !IsRow(words))
            {
                return false;
            }

            rows.Add(words);
        }

        string[][] pairs = [.. rows.Where(IsRow).Select(words => Array.FindAll(words, word => word.Contains(':')))];
        return pairs.Length * 2 >= rows.Count && pairs.Any(row => row.Length > 0) && !AreTimesOfDay(pairs);
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        bool[] isNumber = [.. Enumerable.Repeat(true, _featureCount + 1)];
        foreach (var (line, label, pairs) in Parse())
        {
            var cells = new string[_featureCount + 1];
            Array.Fill(cells, "0");
            cells[^1] = label;
            foreach (var (index, value) in pairs)
            {
                cells[index >= _firstIndex && index - _firstIndex < _featureCount ? index - _firstIndex : throw Changed(line)] =
                    value;
            }

            yield return new RawRow(line, cells, isNumber);
        }
    }

    private static int? IndexOfName(string name) =>
        name.StartsWith(FeatureStem, StringComparison.Ordinal)
        && int.TryParse(name.AsSpan(FeatureStem.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int index)
        && index < FileLimits.Columns
            ? index
            : null;

    private static string[] Words(string line) =>
        line.TrimStart('\uFEFF').Split('#')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsRow(string[] words) =>
        words.Skip(1).All(Pair().IsMatch) && (Pair().IsMatch(words[0]) || Label().IsMatch(words[0]));

    // As in "7 10:30 11:45": a full table whose columns do not keep to one index.
    private static bool AreTimesOfDay(string[][] pairs) =>
        pairs.All(row => row.Length == pairs[0].Length && row.All(Clock().IsMatch))
        && !pairs.All(row => row[0].StartsWith("1:", StringComparison.Ordinal));

    private static bool IsNumber(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private IEnumerable<(long Line, string Label, Dictionary<int, string> Pairs)> Parse()
    {
        foreach (var (line, text) in BoundedLines.Read(_open(), this).Skip(_skipLines))
        {
            if (Words(text) is not [var first, ..] words)
            {
                continue;
            }

            // Rows to predict may come without a label.
            string label = first.Contains(':') ? "" : first;
            if (label.Contains(','))
            {
                Faults.Add(line, $"{Phrase.Quote(label)} is several labels", "Keep one label for each row.");
            }

            yield return (line, label, ReadPairs(line, words.AsSpan(label.Length > 0 ? 1 : 0)));
        }
    }

    private Dictionary<int, string> ReadPairs(long line, ReadOnlySpan<string> words)
    {
        var pairs = new Dictionary<int, string>(words.Length);
        foreach (string word in words)
        {
            int colon = word.IndexOf(':');
            if (word.StartsWith(QueryId, StringComparison.Ordinal))
            {
                continue;
            }

            if (colon < 1 || word.AsSpan(0, colon).ContainsAnyExceptInRange('0', '9') || !IsNumber(word.AsSpan(colon + 1)))
            {
                Faults.Add(line, $"{Phrase.Quote(word)} is not an index and a number", Fix);
            }
            else if (
                !int.TryParse(word.AsSpan(0, colon), CultureInfo.InvariantCulture, out int index)
                || index >= FileLimits.Columns
            )
            {
                throw Error(
                    line,
                    $"the index of {Phrase.Quote(word)} passes the limit of {Phrase.Count(FileLimits.Columns, "column")}. Keep fewer features."
                );
            }
            else if (!pairs.TryAdd(index, word[(colon + 1)..]))
            {
                Faults.Add(line, $"the index {index} is given twice", "Keep one value for each index.");
            }
        }

        return pairs;
    }

    [GeneratedRegex(@"^(?:[0-9]+|qid):[-+]?(?:\.?[0-9][0-9.]*(?:e[-+]?[0-9]+)?|nan)$", RegexOptions.IgnoreCase)]
    private static partial Regex Pair();

    [GeneratedRegex(@"^[-+]?[0-9.][-+0-9.,e]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex("^[0-9]{1,2}:[0-5][0-9]$")]
    private static partial Regex Clock();
}
