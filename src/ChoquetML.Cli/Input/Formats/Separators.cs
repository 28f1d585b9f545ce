namespace ChoquetML.Cli.Input.Formats;

/// <summary>Finds the separator that splits the start of a file into the most regular table.</summary>
internal static class Separators
{
    /// <summary>Stands for runs of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private const int SampleRows = 200;
    private const int SampleColumns = 50;

    public static char Detect(Func<char, IEnumerable<RawRow>> split)
    {
        // In a tie the rarer character wins: 1,5;2,5 is two numbers, not three.
        var best = "\t;|,".Select(separator => Try(separator, split)).MaxBy(trial => trial.Regularity + (trial.NumberShare / 2))!;
        var blanks = Try(Blanks, split);
        bool blanksWin =
            best.Regularity == 0 || best.Separator == '\t'
                ? blanks.Regularity > best.Regularity
                : blanks.Regularity >= best.Regularity - 0.1 && blanks.NumberShare > best.NumberShare;
        return blanksWin ? Blanks
            : best.Regularity > 0 ? best.Separator
            : ',';
    }

    public static string Describe(char separator) =>
        separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            Blanks => "runs of spaces or tabs",
            _ => $"'{separator}' between cells",
        };

    private static Trial Try(char separator, Func<char, IEnumerable<RawRow>> split)
    {
        var rows = new List<RawRow>();
        try
        {
            foreach (
                var row in split(separator)
                    .Where(row => !row.IsBlank && !(row.StartsLikeComment && rows.Count == 0))
                    .Take(SampleRows)
            )
            {
                rows.Add(row);
            }
        }
        catch (BadDataException)
        {
            // Judge by the rows before the fault; reading with the chosen separator reports it.
        }

        var usual = rows.Where(row => row.Cells.Length > 1).GroupBy(row => row.Cells.Length).MaxBy(group => group.Count());
        if (usual is null || (usual.Count() * 5 < rows.Count && rows.Count(row => row.Cells.Length == 1) * 2 > rows.Count))
        {
            return new(separator, 0, 0);
        }

        var cells = usual.SelectMany(row => row.Cells.Take(SampleColumns)).Where(cell => cell.Length > 0).ToList();
        double numberShare = cells.Count(Numbers.IsNumber) / (double)Math.Max(cells.Count, 1);

        // One column of numbers under a name with a space is still one column.
        bool onlyHeaderSplits = separator == Blanks && usual.Count() * 2 <= rows.Count && numberShare == 0;
        return new(separator, onlyHeaderSplits ? 0 : usual.Count() / (double)rows.Count, numberShare);
    }

    private sealed record Trial(char Separator, double Regularity, double NumberShare);
}
