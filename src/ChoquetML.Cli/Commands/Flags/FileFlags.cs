using System.CommandLine;
using System.Globalization;
using System.Text;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Reports;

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

    /// <param name="call">The command line.</param>
    /// <param name="path">The file, or - for standard input.</param>
    /// <param name="trained">The columns of the model that the file is for, if there is one.</param>
    /// <param name="labelUse">What the file's labels are read for.</param>
    /// <param name="detectsAnomalies">Whether an anomaly detector will score its rows.</param>
    public TableReader Open(
        Invocation call,
        string path,
        TableSchema? trained = null,
        LabelUse labelUse = LabelUse.None,
        bool detectsAnomalies = false
    )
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
            ExpectedNames = trained?.FeatureNames ?? [],
            KeepEveryRow = trained is not null && labelUse == LabelUse.None,
            OnNotice = notice => Tell(call.Terminal, notice, trained, labelUse, detectsAnomalies),
            CancellationToken = call.Cancellation,
        };
        options = trained?.Missing.Before(options) ?? options;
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

    // The reader cannot know what becomes of a category that training never saw.
    private static void Tell(
        Terminal terminal,
        TableNotice notice,
        TableSchema? trained,
        LabelUse labelUse,
        bool detectsAnomalies
    )
    {
        if (notice.Kind != TableNoticeKind.NewCategory)
        {
            terminal.Tell(notice);
            return;
        }

        bool isFeature = trained!.FeatureNames.Contains(notice.ColumnName, StringComparer.OrdinalIgnoreCase);
        string outcome = labelUse switch
        {
            LabelUse.Learning when !isFeature => "It is a new class.",
            LabelUse.Testing when !isFeature => "It is not a class of the training data, so its rows count as errors.",
            _ when detectsAnomalies => "That adds to its row's score.",
            _ => "It is treated as missing.",
        };
        terminal.Warn($"{notice.Message} {outcome}");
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
