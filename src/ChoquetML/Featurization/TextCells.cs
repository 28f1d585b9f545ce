using ChoquetML.Cells;

namespace ChoquetML.Featurization;

/// <summary>A column of text, with each different text kept once.</summary>
internal sealed class TextCells
{
    private const int MostLookalikes = 5;
    private const int MostSpellings = 4;

    private readonly TextTally _tally = new(int.MaxValue);
    private readonly List<int> _codes = [];

    /// <summary>Each row's place in <see cref="Categories"/>, or -1 if it has no text.</summary>
    public IReadOnlyList<int> Codes => _codes;

    public int FilledRows => _tally.Rows;

    public IReadOnlyList<CountedText> Categories => _tally.Texts;

    /// <summary>The cells of a column as texts, as far as they are wanted.</summary>
    /// <param name="cells">The column.</param>
    /// <param name="spell">Gives the text to keep for a cell.</param>
    /// <param name="isEnough">Asked after each new text whether to stop there.</param>
    public static TextCells Of(CellColumn cells, Func<string, string> spell, Func<TextCells, bool> isEnough)
    {
        var texts = new TextCells();
        foreach (var written in cells.Texts)
        {
            long line = cells.Lines[texts._codes.Count];
            if (texts._tally.Contains(written))
            {
                texts._codes.Add(texts._tally.Add(written, line));
                continue;
            }

            string cell = written.ToString();
            texts._codes.Add(cells.Origin.Missing.Contains(cell) ? -1 : texts._tally.Add(spell(cell), line));
            if (isEnough(texts))
            {
                break;
            }
        }

        return texts;
    }

    /// <summary>Each row's code, with NaN for none.</summary>
    public IEnumerable<double> Keys() => _codes.Select(code => code < 0 ? double.NaN : code);

    /// <summary>Warns of texts that were probably meant to be the same.</summary>
    public void WarnOfLookalikes(CellColumn cells, TableNoticeKind kind, string plural)
    {
        foreach (
            var alike in Categories
                .GroupBy(category => CellText.LooseKey(category.Text))
                .Where(group => group.Count() > 1)
                .Take(MostLookalikes)
        )
        {
            cells.Warn(
                kind,
                $"has {string.Join(" and ", alike.Take(MostSpellings).Select(cells.Cite))}, which differ only in case, spacing or punctuation. They stay separate {plural}; spell them alike to merge them.",
                alike.Last().FirstLine
            );
        }
    }
}
