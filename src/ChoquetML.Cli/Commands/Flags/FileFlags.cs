namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options that override what is guessed about how a data file is written.</summary>
internal sealed class FileFlags
{
    private readonly Option<char?> _separator = Flag.Parsed<char?>(
        "--separator",
        "CHAR",
        "Between cells: comma, semicolon, tab, space (any run of spaces and tabs) or one character.",
        "comma, semicolon, tab, space or one ASCII character other than a quote",
        ParseSeparator
    );

    private readonly Option<Quoting?> _quote = Flag.Choice(
        "--quote",
        "The quotes around cells; with none they are ordinary text.",
        ("double", Quoting.DoubleQuotes),
        ("single", Quoting.SingleQuotes),
        ("none", Quoting.None)
    );
    private readonly Option<char?> _decimalMark = Flag.Choice("--decimal", "The decimal mark.", ("point", '.'), ("comma", ','));
    private readonly Option<DateOrder?> _dateOrder = Flag.Choice(
        "--date-order",
        "How to read a date such as 01/02/2024, if the file does not show it.",
        ("dmy", DateOrder.DayMonthYear),
        ("mdy", DateOrder.MonthDayYear),
        ("ymd", DateOrder.YearMonthDay)
    );
    private readonly Option<Answer?> _header = Flag.Choice(
        "--header",
        "Whether a row of column names comes first.",
        ("yes", Answer.Yes),
        ("no", Answer.No)
    );
    private readonly Option<int?> _skip = Flag.Whole("--skip", "Leave out the file's first N lines.", 0);
    private readonly Option<Encoding?> _encoding = Flag.Parsed<Encoding>(
        "--encoding",
        "NAME",
        "The text encoding, such as windows-1250 or shift_jis.",
        "the name of an encoding, such as utf-8, windows-1250 or shift_jis",
        FindEncoding
    );
    private readonly Option<string?> _sheet = Flag.Text(
        "--sheet",
        "NAME_OR_NUMBER",
        "The sheet of a workbook, or the file in a zip. [default: the largest sheet]"
    );
    private readonly Option<string[]> _missing = Flag.List(
        "--missing",
        "WORD",
        "One more word that means no value, besides ?, NA, null and the like. Repeatable."
    );
    private readonly Option<string[]> _notMissing = Flag.List(
        "--not-missing",
        "WORD",
        "A word such as NA that is a real value. Repeatable."
    );

    private enum Answer
    {
        No,
        Yes,
    }

    public IEnumerable<Option> Options =>
        [_separator, _quote, _decimalMark, _dateOrder, _header, _skip, _encoding, _sheet, _missing, _notMissing];

    /// <summary>Opens a file, or - for standard input. A file to predict keeps every record, so that each is answered.</summary>
    public TableReader Open(Invocation call, string path, TableSchema? trained = null, bool isToPredict = false)
    {
        var options = new TableOptions
        {
            Separator = call.Get(_separator),
            Quoting = call.Get(_quote),
            DecimalMark = call.Get(_decimalMark),
            DateOrder = call.Get(_dateOrder),
            HasHeader = call.Get(_header) is { } answer ? answer == Answer.Yes : null,
            SkipLines = call.Get(_skip) ?? 0,
            Encoding = call.Get(_encoding),
            Sheet = call.Get(_sheet),
            MissingWords = call.Get(_missing) ?? [],
            NotMissingWords = call.Get(_notMissing) ?? [],
            ExpectedNames = trained?.FeatureColumns ?? [],
            KeepEveryRow = isToPredict,
            OnNotice = notice => call.Terminal.Tell(notice),
            CancellationToken = call.Cancellation,
        };
        return path == "-"
            ? TableReader.Open(Console.OpenStandardInput(), "standard input", options)
            : TableReader.Open(path, options);
    }

    /// <summary>The encoding with a name such as shift_jis, cp1251 or 1251, or null.</summary>
    public static Encoding? FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(number, CultureInfo.InvariantCulture, out int page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.ToUpperInvariant() is "UTF8" or "UTF16" or "UTF32" ? name.Insert(3, "-") : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static char? ParseSeparator(string text) =>
        text.ToUpperInvariant() switch
        {
            "COMMA" => ',',
            "SEMICOLON" => ';',
            "TAB" or @"\T" => '\t',
            "SPACE" or "WHITESPACE" => ' ',
            [var one] when one is '\t' or (>= ' ' and <= '~' and not '"') => text[0],
            _ => null,
        };
}
