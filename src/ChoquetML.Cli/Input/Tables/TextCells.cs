using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Collects a column of text, keeping each different text once.</summary>
internal sealed class TextCells
{
    private const int MostLookalikes = 5;
    private const int MostSpellings = 4;

    private readonly TextTally _tally = new(int.MaxValue);
    private readonly List<int> _codes = [];

    public int RowCount => _codes.Count;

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
            long line = cells.Lines[texts.RowCount];
            if (texts._tally.Contains(written))
            {
                texts._codes.Add(texts._tally.Add(written, line));
                continue;
            }

            string cell = written.ToString();
            texts.Add(cells.Reader.Missing.Contains(cell) ? null : spell(cell), line);
            if (isEnough(texts))
            {
                break;
            }
        }

        return texts;
    }

    /// <summary>Adds a row's text, or null for a missing one.</summary>
    public void Add(string? text, long line) => _codes.Add(text is null ? -1 : _tally.Add(text, line));

    /// <summary>
    /// The column, with its categories sorted (numbers by value), so that their order does not depend on the rows'.
    /// </summary>
    public TextColumn ToColumn(string name, int position)
    {
        int[] sorted =
        [
            .. Enumerable
                .Range(0, Categories.Count)
                .OrderBy(code => Numbers.TryParse(Categories[code].Text, '.', out float value) ? value : float.PositiveInfinity)
                .ThenBy(code => Categories[code].Text, StringComparer.Ordinal),
        ];
        var recoded = new int[sorted.Length];
        for (int place = 0; place < sorted.Length; place++)
        {
            recoded[sorted[place]] = place;
        }

        return new(
            name,
            position,
            [.. _codes.Select(code => code < 0 ? code : recoded[code])],
            Array.ConvertAll(sorted, code => Categories[code].Text)
        );
    }

    /// <summary>Warns of texts that were probably meant to be the same.</summary>
    public void WarnOfLookalikes(CellColumn cells, string kind)
    {
        foreach (
            var alike in Categories
                .GroupBy(category => CellText.LooseKey(category.Text))
                .Where(group => group.Count() > 1)
                .Take(MostLookalikes)
        )
        {
            string spellings = string.Join(
                " and ",
                alike
                    .Take(MostSpellings)
                    .Select(each =>
                        $"{Wording.Quote(each.Text)} ({Wording.Count(each.Rows, "row")}, first on line {each.FirstLine})"
                    )
            );
            cells.Reader.Notices.Warn(
                $"{cells.Reader.Name}: in column {Wording.Quote(cells.Name)}, {spellings} differ only in case, spacing or punctuation. They stay separate {kind}; spell them alike to merge them."
            );
        }
    }
}
