using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input.Formats.Delimited;

/// <summary>Text with a separator between cells: CSV, TSV, Orange's tables and columns aligned by spaces.</summary>
internal sealed partial class DelimitedSource : RowSource
{
    private readonly DecodedText text;
    private readonly INotices notices;
    private readonly Dialect dialect;
    private readonly StrayQuotes? strayQuotes;
    private readonly int skipLines;
    private readonly long lastDeclaringLine;

    public DelimitedSource(DecodedText text, string name, ReadOptions options, INotices notices)
        : base(name)
    {
        this.text = text;
        this.notices = notices;
        var hint = ExcelHint().Match(text.Head);
        skipLines = Math.Max(options.SkipLines, hint.Success ? 1 : 0);
        char? stated = options.Separator ?? (hint.Success ? hint.Groups[1].Value[0] : null);
        var best = new DialectSearch(this, text.Head, skipLines, options).Run(stated);
        dialect = best.Dialect;
        strayQuotes = options.Quoting is null ? new StrayQuotes(dialect) : null;
        if (options.HasHeader != false && OrangeHeader.Read(best.Rows) is { } orange)
        {
            Declared = orange.Columns;
            lastDeclaringLine = orange.LastLine;
        }

        string cells = best.Width == 1 && stated is null ? "one column" : dialect.ToString();
        Description = $"{cells}, {text.EncodingName}{(Declared is null ? "" : ", Orange's header")}";
    }

    public override string Description { get; }

    public override char? Separator => dialect.Separator;

    public override Declarations? Declared { get; }

    public override bool IsFreeForm => true;

    public override bool MayOmitLastCells => dialect.Separator != Separators.Blanks;

    public override IEnumerable<RawRow> ReadRows()
    {
        foreach (var row in new RecordSplitter(this, dialect, strayQuotes).Split(text.OpenReader(), skipLines))
        {
            if (row.Line > lastDeclaringLine)
            {
                yield return row;
            }
        }

        strayQuotes?.Tell(Name, notices);
    }

    [GeneratedRegex("""\A"?sep=([,;:|\t ])"?[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex ExcelHint();
}
