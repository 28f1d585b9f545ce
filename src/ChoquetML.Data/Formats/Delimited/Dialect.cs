using CsvHelper;

namespace ChoquetML.Data.Formats.Delimited;

/// <summary>A way to split text into cells.</summary>
internal sealed partial record Dialect(char Separator, Quoting Quoting)
{
    private const int LinesJudged = 200;

    /// <summary>Splits a line by itself.</summary>
    public Tokens Tokens =>
        new(
            Quoting == Quoting.None ? ""
            : Quoting == Quoting.SingleQuotes || IsBlanks ? Tokens.AnyQuote
            : "\""
        );

    public bool IsBlanks => Separator == Tokens.Blanks;

    /// <summary>The CSV library's separator, unless another gives as many rows of equal width.</summary>
    public static Dialect Detect(string[] head, string name, char? stated, TableOptions options)
    {
        static bool IsRow(string line) =>
            new RawRow(0, [line.Trim()]) is { IsBlank: false, StartsLikeComment: false, IsRule: false };
        string[] lines = [.. head.Where(IsRow).Take(LinesJudged)];
        bool IsMost(int count) => count * 2 > lines.Length;
        var quoting = options.Quoting
            ?? (IsMost(lines.Count(SingleQuoted().IsMatch)) ? Quoting.SingleQuotes : Quoting.DoubleQuotes);
        string top = lines.FirstOrDefault("").Trim(' ', '"');
        bool isOneColumn = !top.Any(",;\t| ".Contains) && lines.All(line => !line.Any(",;\t|".Contains) || Numbers.IsValue(line));
        if (stated is not null || isOneColumn || (options.ExpectedNames is [var only] && top == only))
        {
            return new(stated ?? '\t', quoting);
        }

        using var parser = CsvReader.Create(new StringReader(string.Join('\n', lines)), new() { HasHeader = false });
        var detected = new Dialect(parser.Separator, quoting);
        int even = detected.EvenRows(lines).Length;
        foreach (var rival in ";\t| ".Select(other => new Dialect(other, quoting)).Where(other => other != detected))
        {
            // A comma in a number or in prose may be as regular as a separator, and so may a tab among aligned columns.
            string[][] rows = rival.EvenRows(lines);
            bool IsWhole(string cell) => !cell.Contains(detected.Separator) || Numbers.IsValue(cell) || cell.Contains(", ");
            bool mayBeAligned = detected.Separator == '\t' && rival.IsBlanks;
            bool explains = mayBeAligned ? IsMost(lines.Count(Aligned().IsMatch)) : rows.All(row => row.All(IsWhole));
            if (!IsMost(rows.Length) || rows.Length < even)
            {
                continue;
            }

            if (rows.Length == even && detected.Separator == ',' && explains == rival.IsBlanks)
            {
                throw new TableException(
                    $"{name} can be read in two ways: {Phrase.Quote(lines[^1])} may have {detected} or {rival}. Pass {FileAdvice.Separator(',')} or {FileAdvice.Separator(rival.Separator)}."
                );
            }

            if (explains || !IsMost(even) || (rows.Length > even && !rival.IsBlanks))
            {
                return rival;
            }
        }

        return detected;
    }

    public RawRow RowOf(long line, string text) => new(line, Tokens.Split(text, Separator));

    public override string ToString() =>
        Separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            Tokens.Blanks => "runs of spaces or tabs",
            _ => $"'{Separator}' between cells",
        } + (Quoting == Quoting.SingleQuotes ? ", single quotes" : "");

    /// <summary>The rows of the commonest width above 1.</summary>
    private string[][] EvenRows(string[] lines)
    {
        var rows = lines.Select(line => Tokens.Split(line, Separator)).Where(row => row.Length > 1);
        return rows.GroupBy(row => row.Length).MaxBy(same => same.Count())?.ToArray() ?? [];
    }

    // A cell in single quotes, unless it may be part of a cell in double quotes or of a list.
    [GeneratedRegex(@"^(?:[^""\[]*?[,;\t|])? *'(?>[^']+|'')*' *(?:$|[,;\t|])")]
    private static partial Regex SingleQuoted();

    [GeneratedRegex(@"[0-9] {2,}[-0-9?]")]
    private static partial Regex Aligned();
}
