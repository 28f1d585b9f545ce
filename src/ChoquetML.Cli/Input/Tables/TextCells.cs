namespace ChoquetML.Cli.Input.Tables;

/// <summary>Collects a column of text, keeping each different text once.</summary>
internal sealed class TextCells(int mostCategories)
{
    private readonly Dictionary<string, int> codeOf = [];
    private readonly List<string> categories = [];
    private readonly List<long> firstLines = [];
    private readonly List<int> counts = [];
    private List<int> codes = [];

    /// <summary>Whether there were too many different texts; the rest were then dropped.</summary>
    public bool Overflowed { get; private set; }

    public int CategoryCount => categories.Count;

    public int RowCount => codes.Count;

    public int FilledRows => counts.Sum();

    public IEnumerable<(string Text, int Rows, long FirstLine)> Categories => categories.Zip(counts, firstLines);

    /// <summary>Adds a row's text, or null for a missing one.</summary>
    public void Add(string? text, long line)
    {
        if (Overflowed)
        {
            return;
        }

        int code = -1;
        if (text is not null && !codeOf.TryGetValue(text, out code))
        {
            if (categories.Count == mostCategories)
            {
                (Overflowed, codes) = (true, []);
                return;
            }

            codeOf[text] = code = categories.Count;
            categories.Add(text);
            firstLines.Add(line);
            counts.Add(0);
        }

        codes.Add(code);
        if (code >= 0)
        {
            counts[code]++;
        }
    }

    /// <summary>
    /// The column, with its categories sorted (numbers by value), so that their order does not depend on the rows'.
    /// </summary>
    public TextColumn ToColumn(string name, int position)
    {
        string[] sorted =
        [
            .. categories
                .OrderBy(text => Numbers.TryParse(text, '.', out float value) ? value : float.PositiveInfinity)
                .ThenBy(text => text, StringComparer.Ordinal),
        ];
        var recoded = new int[sorted.Length];
        for (int place = 0; place < sorted.Length; place++)
        {
            recoded[codeOf[sorted[place]]] = place;
        }

        return new(name, position, [.. codes.Select(code => code < 0 ? code : recoded[code])], sorted);
    }

    /// <summary>Warns of texts that were probably meant to be the same.</summary>
    public void WarnOfLookalikes(TableReader reader, int column, string kind)
    {
        foreach (
            var alike in Categories
                .GroupBy(category => CellText.LooseKey(category.Text))
                .Where(group => group.Count() > 1)
                .Take(5)
        )
        {
            string spellings = string.Join(
                " and ",
                alike
                    .Take(4)
                    .Select(each =>
                        $"{Wording.Quote(each.Text)} ({Wording.Count(each.Rows, "row")}, first on line {each.FirstLine})"
                    )
            );
            reader.Notices.Warn(
                $"{reader.Name}: in column {Wording.Quote(reader.Names[column])}, {spellings} differ only in case, spacing or punctuation. They stay separate {kind}; spell them alike to merge them."
            );
        }
    }
}
