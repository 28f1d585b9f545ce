namespace ChoquetML.Data.Formats;

/// <summary>The sparse text of LIBSVM and SVMlight: a label, and then index:value for each feature that is not zero.</summary>
internal sealed partial class LibsvmSource : RowSource
{
    private const string FeatureStem = "feature";
    private const string QueryId = "qid:";
    private const int LinesToRecognize = 20;

    private readonly DecodedText _text;
    private readonly int _firstIndex;
    private readonly int _featureCount;

    // The text is read twice, since any row may have the highest index.
    public LibsvmSource(DecodedText text, string name, TableOptions options)
        : base(name)
    {
        (_text, Description) = (text, "LIBSVM");

        // A model's features are there even if every row leaves them out.
        int[] expected = [.. options.ExpectedNames.Select(IndexOfName).OfType<int>()];
        int lastIndex = expected.DefaultIfEmpty().Max();
        _firstIndex = expected.Contains(0) ? 0 : 1;
        long rows = 0;
        foreach (var (_, _, pairs) in Parse())
        {
            _firstIndex = pairs.ContainsKey(0) ? 0 : _firstIndex;
            lastIndex = pairs.Keys.Append(lastIndex).Max();
            CheckSize(options.ExpectedNames.Count == 0 ? ++rows : 1, lastIndex);
        }

        _featureCount = lastIndex - _firstIndex + 1;
        IReadOnlyList<string> names = [.. Enumerable.Range(_firstIndex, _featureCount).Select(index => $"{FeatureStem}{index}")];
        if (expected.Length < options.ExpectedNames.Count && _featureCount <= options.ExpectedNames.Count)
        {
            names = options.ExpectedNames;
            _featureCount = names.Count;
            options.Notices.Note($"{name}: the indexes are taken as the model's features in order, from {_firstIndex}.");
        }

        Declared = Declarations.Of([.. names, "label"]) with { Output = _featureCount };
    }

    public static bool Recognizes(string[] head)
    {
        var rows = head.Select(Words).Where(words => words.Length > 0).Take(LinesToRecognize).ToList();
        string[][] pairs = [.. rows.Where(IsRow).Select(words => Array.FindAll(words, word => word.Contains(':')))];
        bool areMostRows = rows.Take(1).All(IsRow) && pairs.Length * 2 >= rows.Count;
        return areMostRows && pairs.Any(row => row.Length > 0) && !AreTimesOfDay(pairs);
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
                int place = index - _firstIndex;
                cells[place >= 0 && place < _featureCount ? place : throw Error(line, "the file changed while it was read.")] =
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

    private static string[] Words(string line) => line.Split('#')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsRow(string[] words) =>
        words.Skip(1).All(Pair().IsMatch) && (Pair().IsMatch(words[0]) || Label().IsMatch(words[0]));

    // As in "7 10:30 11:45": a full table whose columns do not keep to one index.
    private static bool AreTimesOfDay(string[][] pairs) =>
        pairs.All(row => row.Length == pairs[0].Length && row.All(Clock().IsMatch))
        && !pairs.All(row => row[0].StartsWith("1:", StringComparison.Ordinal));

    private IEnumerable<(long Line, string Label, Dictionary<int, string> Pairs)> Parse()
    {
        foreach (var (line, text) in _text.ReadLines(willReadAgain: true))
        {
            // Rows to predict may come without a label.
            if (Words(text) is [var first, ..] words)
            {
                string label = first.Contains(':') ? "" : first;
                yield return label.Contains(',')
                    ? throw Error(line, $"{Phrase.Quote(label)} is several labels. Keep one label for each row.")
                    : (line, label, ReadPairs(line, words.Skip(label.Length > 0 ? 1 : 0)));
            }
        }
    }

    private Dictionary<int, string> ReadPairs(long line, IEnumerable<string> words)
    {
        var pairs = new Dictionary<int, string>();
        foreach (string word in words.Where(word => !word.StartsWith(QueryId, StringComparison.Ordinal)))
        {
            int colon = Pair().IsMatch(word)
                ? word.IndexOf(':')
                : throw Error(line, $"{Phrase.Quote(word)} is not a pair such as 3:0.5.");
            bool isLong = long.TryParse(word.AsSpan(0, colon), CultureInfo.InvariantCulture, out long index);
            CheckSize(1, isLong ? index : long.MaxValue);
            if (!pairs.TryAdd((int)index, word[(colon + 1)..]))
            {
                throw Error(line, $"the index {index} is given twice. Keep one value for each index.");
            }
        }

        return pairs;
    }

    [GeneratedRegex(@"^(?:[0-9]+|qid):[-+]?(?:\.?[0-9][0-9.]*(?:e[-+]?[0-9]+)?|nan|inf(?:inity)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Pair();

    [GeneratedRegex(@"^[-+]?[0-9.][-+0-9.,e]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex("^[0-9]{1,2}:[0-5][0-9]$")]
    private static partial Regex Clock();
}
