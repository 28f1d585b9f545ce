namespace ChoquetML.Data.Formats.Delimited;

/// <summary>Reads the start of a file in each dialect that it could have, and takes the one that scores best.</summary>
internal sealed class DialectSearch(RowSource source, string head, int skipLines, TableOptions options)
{
    private const int SampleRows = 200;
    private const int SampleCells = 50_000;
    private const double CloseScores = 0.04;

    // Of readings that give the same cells, the first is named.
    private const string Candidates = ",\t;| ";

    /// <summary>The best reading. A close second that cuts the rows elsewhere is an error, which names the flag.</summary>
    public DialectCandidate Run(char? statedSeparator)
    {
        var ranked = Dialects(statedSeparator).Select(Try).OrderByDescending(trial => trial.Score).ToList();
        var best = ranked[0];
        var rival = ranked.Skip(1).FirstOrDefault(trial => best.Score - trial.Score < CloseScores && IsRival(best, trial));
        return rival is null ? best : throw Ask(best, rival);
    }

    private static bool IsRival(DialectCandidate best, DialectCandidate other) =>
        best.Width > 1 && other.Width > 1 && best.Contradicts(other);

    private IEnumerable<Dialect> Dialects(char? statedSeparator)
    {
        // One separator that the text lacks stands for the reading as a single column.
        var present = Candidates.Where(separator =>
            head.Contains(separator) || (separator == Separators.Blanks && head.Contains('\t'))
        );
        var absent = Candidates.Where(separator => separator != Separators.Blanks && !head.Contains(separator)).Take(1);
        char[] separators = statedSeparator is { } stated ? [stated] : [.. absent, .. present];
        return separators.SelectMany(separator => Quotings(separator).Select(quoting => new Dialect(separator, quoting)));
    }

    private IEnumerable<Quoting> Quotings(char separator)
    {
        yield return options.Quoting ?? Quoting.DoubleQuotes;
        if (options.Quoting is not null || separator is Separators.Blanks or '\'')
        {
            yield break;
        }

        if (OpensACell('\'', separator))
        {
            yield return Quoting.SingleQuotes;
        }

        if (OpensACell('"', separator) && head.Contains(separator))
        {
            yield return Quoting.None;
        }
    }

    private bool OpensACell(char quote, char separator) =>
        head.StartsWith(quote)
        || ((string[])[$"{separator}{quote}", $"{separator} {quote}", $"\n{quote}"]).Any(start =>
            head.Contains(start, StringComparison.Ordinal)
        );

    private DialectCandidate Try(Dialect dialect)
    {
        var rows = new List<RawRow>();
        var splitter = new RecordSplitter(source, dialect, options.Quoting is null ? new StrayQuotes(dialect) : null);
        int cells = 0;
        try
        {
            foreach (var row in splitter.Split(new StringReader(head), skipLines).Where(row => !row.IsBlank).Take(SampleRows))
            {
                rows.Add(row);
                cells += row.Cells.Length;
                if (cells > SampleCells)
                {
                    break;
                }
            }
        }
        catch (TableException)
        {
            // Judge by the rows before the fault; reading with the chosen dialect reports it.
        }

        return new DialectCandidate(dialect, rows, head.Contains(' '), options.ExpectedNames);
    }

    private TableException Ask(DialectCandidate one, DialectCandidate other)
    {
        string Flag(Dialect dialect) =>
            one.Dialect.Separator == other.Dialect.Separator
                ? $"{FileAdvice.Quoting(dialect.Quoting)}"
                : $"{FileAdvice.Separator(dialect.Separator)}";
        string Show(DialectCandidate trial) =>
            $"with {trial.Dialect}, line {trial.Example.Line} is {Phrase.QuoteAll(trial.Example.Cells)}";

        return new(
            $"{source.Name} can be read in two ways: {Show(one)}; {Show(other)}. Pass {Flag(one.Dialect)} or {Flag(other.Dialect)}."
        );
    }
}
