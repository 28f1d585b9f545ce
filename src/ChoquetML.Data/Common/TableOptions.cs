using System.Text;

namespace ChoquetML;

/// <summary>How a file is written. Whatever is null is guessed.</summary>
public sealed record TableOptions
{
    /// <summary>The encoding of a text file.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The character between cells. A space stands for runs of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>The quotes around cells.</summary>
    public Quoting? Quoting { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>How <c>FeaturizeTable</c> is to read a date such as 01/02/2024, if its column does not show it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>Whether a row of names comes first. Without one, the columns are <c>column1</c>, <c>column2</c> and so on.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>How many of the file's first lines to leave out.</summary>
    public int SkipLines { get; init; }

    /// <summary>The sheet of a workbook, the file in a zip, or the list in a JSON document.</summary>
    public string? Sheet { get; init; }

    /// <summary>More texts that mean no value, besides <c>?</c>, <c>NA</c>, <c>null</c> and the like. They may be numbers.</summary>
    public IReadOnlyList<string> MissingWords { get; init; } = [];

    /// <summary>Texts such as <c>NA</c> that are real values.</summary>
    public IReadOnlyList<string> NotMissingWords { get; init; } = [];

    /// <summary>Columns that stay text, whatever they hold.</summary>
    public IReadOnlyList<string> TextColumns { get; init; } = [];

    /// <summary>The column names that a model expects. They help to find the header, and name the columns that a sparse file omits.</summary>
    public IReadOnlyList<string> ExpectedNames { get; init; } = [];

    /// <summary>
    /// Whether each record below the header is a row, as in a file to predict. Otherwise empty rows are left out, and so are units,
    /// totals and footnotes that the layout or the sums prove.
    /// </summary>
    public bool KeepEveryRow { get; init; }

    /// <summary>Hears what was guessed, and what looks wrong. <c>LoadTable</c> sends it to <c>MLContext.Log</c> too.</summary>
    public Action<TableNotice>? OnNotice { get; init; }

    /// <summary>Stops the reading.</summary>
    public CancellationToken CancellationToken { get; init; }

    internal MissingWords Missing => ChoquetML.Tables.MissingWords.Default.Then(MissingWords, NotMissingWords);

    internal Notices Notices => new(OnNotice);

    /// <summary>A copy that later changes to the lists do not reach.</summary>
    internal TableOptions Checked()
    {
        ArgumentOutOfRangeException.ThrowIfNegative(SkipLines);
        bool isSeparator = Separator is null or '\t' or (>= ' ' and <= '~' and not '"');
        Require(isSeparator, nameof(Separator), "a tab, or an ASCII character other than a quote");
        Require(Quoting is not { } quoting || Enum.IsDefined(quoting), nameof(Quoting), "a kind of quotes");
        Require(DateOrder is not { } order || Enum.IsDefined(order), nameof(DateOrder), "a date order");
        return this with
        {
            DecimalMark = DecimalMarks.Checked(DecimalMark, nameof(DecimalMark)),
            DateOrder = DateOrder == ChoquetML.DateOrder.Unknown ? null : DateOrder,
            MissingWords = [.. MissingWords ?? []],
            NotMissingWords = [.. NotMissingWords ?? []],
            TextColumns = [.. TextColumns ?? []],
            ExpectedNames = [.. ExpectedNames ?? []],
        };
    }

    private static void Require(bool isValid, string name, string expected)
    {
        if (!isValid)
        {
            throw new ArgumentOutOfRangeException(name, $"It must be {expected}.");
        }
    }
}

/// <summary>The marks around a cell that holds a separator or a line break.</summary>
public enum Quoting
{
    /// <summary><c>"a, b"</c></summary>
    DoubleQuotes = 0,

    /// <summary><c>'a, b'</c></summary>
    SingleQuotes = 1,

    /// <summary>Quotes are ordinary characters.</summary>
    None = 2,
}
