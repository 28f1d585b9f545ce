using System.Text.RegularExpressions;

namespace ChoquetML.Data.Formats.Delimited;

/// <summary>Text with a separator between cells: CSV, TSV, Orange's tables and columns aligned by spaces.</summary>
internal sealed partial class DelimitedSource : RowSource
{
    private readonly DecodedText _text;
    private readonly Notices _notices;
    private readonly Dialect _dialect;
    private readonly StrayQuotes? _strayQuotes;
    private readonly int _skipLines;
    private readonly long _lastDeclaringLine;

    public DelimitedSource(DecodedText text, string name, TableOptions options, Notices notices)
        : base(name)
    {
        _text = text;
        _notices = notices;
        var hint = ExcelHint().Match(text.Head);
        _skipLines = Math.Max(options.SkipLines, hint.Success ? 1 : 0);
        char? stated = options.Separator ?? (hint.Success ? hint.Groups[1].Value[0] : null);
        var best = new DialectSearch(this, text.Head, _skipLines, options).Run(stated);
        _dialect = best.Dialect;
        _strayQuotes = options.Quoting is null ? new StrayQuotes(_dialect) : null;
        if (options.HasHeader != false && OrangeHeader.Read(best.Rows) is { } orange)
        {
            Declared = orange.Columns;
            _lastDeclaringLine = orange.LastLine;
        }

        string cells = best.Width == 1 && stated is null ? "one column" : _dialect.ToString();
        Description = $"{cells}, {text.EncodingName}{(Declared is null ? "" : ", Orange's header")}";
    }

    public override string Description { get; }

    public override char? Separator => _dialect.Separator;

    public override Declarations? Declared { get; }

    public override bool IsFreeForm => true;

    public override bool MayOmitLastCells => _dialect.Separator != Separators.Blanks;

    public override IEnumerable<RawRow> ReadRows()
    {
        foreach (var row in new RecordSplitter(this, _dialect, _strayQuotes).Split(_text.OpenReader(), _skipLines))
        {
            if (row.Line > _lastDeclaringLine)
            {
                yield return row;
            }
        }

        _strayQuotes?.Tell(Name, _notices);
    }

    [GeneratedRegex("""\A"?sep=([,;:|\t ])"?[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex ExcelHint();
}
