namespace ChoquetML.Inference;

/// <summary>Makes categories or words of a column of text, unless it is an id, or has nothing to learn from.</summary>
internal static class TextFeatures
{
    private const int FewCategories = 20;
    private const int RowsToCallAllDifferent = 5;
    private const int RowsOfCommonCategory = 5;
    private const double ShareInCommonCategories = 0.25;
    private const int FewestTextsForWords = 30;
    private const int TextsToJudgeEarly = 200_000;
    private const double ShareDifferentToJudgeEarly = 0.9;

    /// <param name="stated">What the user or the file calls it, if anything.</param>
    /// <param name="asValues">The best attempt to read it as values, if one was made.</param>
    /// <param name="hasLabel">Without a label a later, different text is what matters. So a constant stays.</param>
    /// <param name="keepsWords">Whether the trainer learns from words. If not, a text is a category or is left out.</param>
    public static Finding Find(CellColumn cells, ColumnRole? stated, Reading? asValues, bool hasLabel, bool keepsWords)
    {
        bool? shareParts = null;
        bool ShareParts(TextCells sofar) => shareParts ??= Vocabulary.ShareParts(sofar.Categories);

        var texts = TextCells.Of(cells, cell => cell, sofar => stated is null && NearlyAllDiffer(sofar) && !ShareParts(sofar));
        if (texts.FilledRows == 0)
        {
            const string Empty = "it has no values";
            return cells.Origin.Heading is ColumnHeading.Blank or ColumnHeading.Absent
                ? new(cells.Name, cells.Origin) { Reason = Empty }
                : Finding.LeftOut(cells, Empty);
        }

        bool HasWords() => texts.Categories.Count >= FewestTextsForWords && (ShareParts(texts) || RepeatThinly(cells, texts));
        bool isText = stated is null ? HasWords() : stated == ColumnRole.Text;
        if (stated is null && !isText && LeaveOut(cells, texts, hasLabel) is { } leftOut)
        {
            return leftOut;
        }

        if (isText && !keepsWords && AreTooVaried(cells, texts))
        {
            string effect = hasLabel ? ", so the paper's trainer cannot use it, though Auto learns from free text" : "";
            string otherUse = hasLabel
                ? $"{Advice.GroupColumnName(cells.Name)} if rows with the same text belong together"
                : $"{Advice.IdColumnName(cells.Name)} if it names the rows";
            string advice = $"Pass {Advice.CategoricalColumns(cells.Name)} to keep it, or {otherUse}.";
            return Finding.LeftOut(cells, $"most of its texts differ{effect}", advice);
        }

        isText &= keepsWords;
        var finding = new Finding(cells.Name, cells.Origin)
        {
            Texts = isText ? texts.Categories : null,
            Keys = [.. texts.Keys().Take(Finding.RowsToJudge)],
        };
        if (isText && AreTooVaried(cells, texts))
        {
            return finding;
        }

        if (asValues is not null && StrayRules.MayBeNumbers(asValues))
        {
            cells.Note(
                $"has texts among its numbers, such as {cells.Cite(asValues.Strays.Texts[0])}, so all are read as {(isText ? "text" : "categories")}. Pass {Advice.NumericColumns(cells.Name)} if the texts mean no value."
            );
        }

        texts.WarnOfLookalikes(cells, isLabel: false);
        // An empty cell has a slot of its own, so that a new category, which has none, is not taken for it.
        string[] blank = isText || texts.FilledRows == texts.Codes.Count ? [] : [""];
        return finding with
        {
            Categories = [.. texts.Categories.Select(category => category.Text).Union(blank).Order(StringComparer.Ordinal)],
        };
    }

    /// <summary>Whether ids have too few rows each to be categories for every trainer, though most rows share theirs with another.</summary>
    private static bool RepeatThinly(CellColumn cells, TextCells texts) =>
        AreTooVaried(cells, texts) && 2 * texts.Categories.Count(text => text.Rows == 1) <= texts.FilledRows;

    // Keeping a million different texts only to drop them would cost more than the rest of the table.
    private static bool NearlyAllDiffer(TextCells texts) =>
        texts.Categories.Count >= TextsToJudgeEarly && texts.Categories.Count > ShareDifferentToJudgeEarly * texts.FilledRows;

    /// <summary>Whether too few texts repeat for them to serve as categories.</summary>
    private static bool AreTooVaried(CellColumn cells, TextCells texts)
    {
        int different = texts.Categories.Count;
        int filled = texts.FilledRows;

        // A long tail of rare texts does not spoil a few common ones.
        int inCommon = texts.Categories.Where(category => category.Rows >= RowsOfCommonCategory).Sum(category => category.Rows);
        bool mostDiffer = different > FewCategories && different * 2 > filled && inCommon < ShareInCommonCategories * filled;
        return mostDiffer || (different == filled && (filled >= RowsToCallAllDifferent || NameHints.IsId(cells.Name)));
    }

    private static Finding? LeaveOut(CellColumn cells, TextCells texts, bool hasLabel)
    {
        int different = texts.Categories.Count;
        int filled = texts.FilledRows;
        if (hasLabel && different == 1 && filled == texts.Codes.Count && filled > 1)
        {
            return Finding.LeftOut(cells, "it has the same text in every row");
        }

        string rows = (texts.Codes.Count < cells.Lines.Count ? "its first " : "") + Phrase.Count(filled, "row");
        string group =
            different < filled ? $", or {Advice.GroupColumnName(cells.Name)} if rows with the same text belong together" : "";
        return AreTooVaried(cells, texts)
            ? Finding.LeftOut(
                cells,
                $"it has {Phrase.Count(different, "different text")} in {rows}, as an id or free text would",
                $"Pass {Advice.CategoricalColumns(cells.Name)} to keep it, or {Advice.TextColumns(cells.Name)} to learn from its words{group}."
            )
            : null;
    }
}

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
    public void WarnOfLookalikes(CellColumn cells, bool isLabel)
    {
        var groups = Categories.GroupBy(category => CellText.LooseKey(category.Text));
        foreach (var alike in groups.Where(group => group.Count() > 1).Take(MostLookalikes))
        {
            cells.Warn(
                $"has {string.Join(" and ", alike.Take(MostSpellings).Select(cells.Cite))}, which differ only in case, spacing or punctuation. They stay separate {(isLabel ? "classes" : "categories")}; spell them alike to merge them.",
                alike.Last().FirstLine,
                isLabel
            );
        }
    }
}
