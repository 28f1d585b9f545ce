using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input;

/// <summary>Works out whether a file writes one and a half as 1.5 or as 1,5.</summary>
internal static class DecimalMarks
{
    public static char Detect(IEnumerable<RawRow> sample, RowSource source)
    {
        int points = 0,
            commas = 0;
        (long Line, int Column, string Text)? doubt = null;
        foreach (var row in sample)
        {
            for (int column = 0; column < row.Cells.Length; column++)
            {
                string cell = row.Cells[column];
                if (row.IsStoredNumber?[column] == true || !cell.AsSpan().ContainsAny('.', ','))
                {
                    continue;
                }

                bool withPoint = Numbers.TryParse(cell, '.', out _),
                    withComma = Numbers.TryParse(cell, ',', out _);
                points += withPoint && !withComma ? 1 : 0;
                commas += withComma && !withPoint ? 1 : 0;

                // Commas between cells imply decimal points, and only semicolons cast doubt on 1.234.
                if (withPoint && withComma && (cell.Contains(',') ? source.Separator != ',' : source.Separator == ';'))
                {
                    doubt ??= (row.Line, column, cell);
                }
            }
        }

        if (points + commas == 0 && doubt is var (line, place, text))
        {
            throw source.Error(
                line,
                $"{Wording.Quote(text)} in column {place + 1} could have a decimal mark or a thousands mark. Pass --decimal point or --decimal comma."
            );
        }

        return commas > points ? ',' : '.';
    }
}
