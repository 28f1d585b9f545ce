namespace ChoquetML.Tables;

/// <summary>The cells of one column as they were written, kept until all of them can decide what the column is.</summary>
internal sealed class CellColumn(CellSource source, string name, ColumnOrigin origin)
{
    private Tuple<object, double[]>? _remembered;

    public CellSource Source => source;

    public string Name => name;

    public ColumnOrigin Origin { get; set; } = origin;

    public LineNumbers Lines => source.Lines;

    public PackedTexts Texts { get; } = new();

    /// <summary>The floats, doubles or Booleans that ML.NET's own steps get in place of the texts, if the column has such a type.</summary>
    public Array? Values { get; set; }

    /// <summary>If the rows are records with keys, whether each lacks this one.</summary>
    public List<bool> Omitted { get; } = [];

    public bool HasText { get; private set; }

    public bool HasDigits { get; private set; }

    public bool HasPoints { get; private set; }

    public bool HasCommas { get; private set; }

    /// <summary>Whether a cell starts as a code such as 01234 does.</summary>
    public bool HasLeadingZeros { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(string cell)
    {
        Texts.Add(cell);
        HasText |= cell.Length > 0;
        if (Origin.Missing.Contains(cell))
        {
            return;
        }

        HasDigits = HasDigits || Numbers.HasDigit(cell);
        HasLeadingZeros = HasLeadingZeros || cell is ['0', >= '0' and <= '9', ..];
        HasPoints = HasPoints || cell.AsSpan().ContainsAny('.', '．');
        HasCommas = HasCommas || cell.AsSpan().ContainsAny(',', '，');
    }

    /// <summary>Whether a cell is a usual word for no value that may as well be a name, as NA is of North America.</summary>
    public bool MayBeName(string cell) => cell is "NA" or "N/A" or "n/a" && !Origin.Missing.Added.Contains(cell);

    /// <summary>A cell as ML.NET's own steps get it: empty if it surely means no value.</summary>
    public string Shown(string cell) => Origin.Missing.Contains(cell) && (HasDigits || !MayBeName(cell)) ? "" : cell;

    /// <summary>Whether another column has the same values, though a step between them may have spelled them anew.</summary>
    public bool HasValuesOf(CellColumn other)
    {
        bool AreSame(string one, string two) =>
            one.Equals(two, StringComparison.OrdinalIgnoreCase)
            || (Origin.Missing.Contains(one) && Origin.Missing.Contains(two))
            || Numbers.ValueOf(one) == Numbers.ValueOf(two);
        var (own, others) = (Texts.GetEnumerator(), other.Texts.GetEnumerator());
        return Enumerable.Range(0, Lines.Count).All(row => AreSame(own.At(row).ToString(), others.At(row).ToString()));
    }

    /// <summary>The values of the last reading if it had the same key, so that later passes and folds need not parse again.</summary>
    public double[] Remembered(object key, Func<double[]> parse) =>
        (_remembered is { } last && last.Item1.Equals(key) ? last : _remembered = new(key, parse())).Item2;

    /// <summary>The different texts of some rows.</summary>
    public TextTally Tally(Func<int, bool> isWanted, int mostTexts)
    {
        var tally = new TextTally(mostTexts);
        int row = 0;
        foreach (var cell in Texts)
        {
            if (isWanted(row))
            {
                tally.Add(cell, Lines[row]);
            }

            row++;
        }

        return tally;
    }

    /// <summary>Says what was guessed, in a sentence whose subject is the column.</summary>
    public void Note(string predicate) => Tell("column", isWarning: false, predicate, line: null);

    /// <summary>Says what may be wrong, in a sentence whose subject is the column.</summary>
    public void Warn(string predicate, long? line = null, bool isLabel = false) =>
        Tell(isLabel ? "the label" : "column", isWarning: true, predicate, line);

    /// <summary>A notice about one cell.</summary>
    public TableNotice At(long line, string message)
    {
        string column = source.FileName is null ? Phrase.Quote(name) : Text.Of($"{Origin.Position + 1} ({Phrase.Quote(name)})");
        string place = source.IsRequest ? $"the field {column}" : $"{source.Place(line)}, column {column}";
        return new(isWarning: true, source.Sentence($"{place}: {message}", ','), name, line);
    }

    /// <summary>A text with its count and its place.</summary>
    public string Cite(CountedText text) =>
        $"{Phrase.Quote(text.Text)} ({(text.Rows > 1 ? $"{Phrase.Count(text.Rows, "row")} from " : "")}{source.Place(text.FirstLine)})";

    private void Tell(string subject, bool isWarning, string predicate, long? line) =>
        source.Tell(new TableNotice(isWarning, source.Sentence($"{subject} {Phrase.Quote(name)} {predicate}"), name, line));
}

/// <summary>Where some rows come from, so that notices can name the place of a cell.</summary>
/// <param name="FileName">The file's name; null for other data.</param>
/// <param name="Lines">The line of each row in the file, or else its position.</param>
internal sealed record CellSource(string? FileName, LineNumbers Lines, Action<TableNotice> Tell)
{
    /// <summary>Whether it is one row to predict, whose place need not be named.</summary>
    public bool IsRequest { get; init; }

    public string Place(long line) => FileName is null ? Text.Of($"row {line} from 0") : Text.Of($"line {line}");

    public TableException Unusable(string sentence) => new(Sentence(sentence));

    /// <summary>A sentence that starts with the file's name, if there is one.</summary>
    public string Sentence(string rest, char mark = ':') =>
        FileName is null ? char.ToUpperInvariant(rest[0]) + rest[1..] : $"{FileName}{mark} {rest}";
}

/// <summary>The line of the file on which each data row starts. Only the rows where the count jumps take room.</summary>
internal sealed class LineNumbers
{
    private readonly List<int> _jumpRows = [];
    private readonly List<long> _jumpLines = [];
    private long? _nextLine;

    public int Count { get; private set; }

    public long this[int row]
    {
        get
        {
            int found = _jumpRows.BinarySearch(row);
            int jump = found >= 0 ? found : ~found - 1;
            return _jumpLines[jump] + (row - _jumpRows[jump]);
        }
    }

    public void Add(long line)
    {
        if (line != _nextLine)
        {
            _jumpRows.Add(Count);
            _jumpLines.Add(line);
        }

        _nextLine = line + 1;
        Count++;
    }
}
