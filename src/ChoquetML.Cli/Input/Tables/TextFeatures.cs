using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Makes categories of a column of text, unless it is an id, free text, or has nothing to learn from.</summary>
internal static class TextFeatures
{
    private const int FewCategories = 20;
    private const int RowsToCallAllDifferent = 5;
    private const int RowsOfCommonCategory = 5;
    private const double ShareInCommonCategories = 0.25;
    private const int TextsToJudgeEarly = 100_000;
    private const double ShareDifferentToJudgeEarly = 0.9;

    /// <summary>The column, or null if it is left out.</summary>
    /// <param name="cells">Its cells.</param>
    /// <param name="isStated">Whether the user or the file calls it categorical.</param>
    /// <param name="asValues">The best attempt to read it as values, if one was made.</param>
    /// <param name="problems">The file's problems.</param>
    public static TextColumn? Build(CellColumn cells, bool isStated, Reading? asValues, Problems problems)
    {
        var notices = cells.Reader.Notices;
        if (cells.Texts.IsCutShort)
        {
            string size = $"its different long texts have more than {Wording.Count(PackedTexts.SharedCharacters, "character")}";
            if (isStated)
            {
                problems.Add(
                    cells,
                    cells.Lines[0],
                    $"{size}, which is the limit for categories. Shorten them, or pass --ignore {cells.Number}."
                );
            }
            else
            {
                notices.Note($"{cells.Subject} is left out as free text: {size}.");
            }

            return null;
        }

        var texts = TextCells.Of(cells, cell => cell, sofar => !isStated && IsPlainlyAnId(sofar));
        if (texts.FilledRows == 0)
        {
            if (cells.Reader.Header?[cells.Position] is { Length: > 0 })
            {
                notices.Note($"{cells.Subject} has no values and is left out.");
            }

            return null;
        }

        if (!isStated && ReasonToLeaveOut(cells, texts) is { } reason)
        {
            notices.Note($"{cells.Subject} is left out: {reason}.");
            return null;
        }

        if (asValues is not null && StrayRules.MayBeNumbers(asValues))
        {
            WarnOfNumbers(cells, texts, asValues);
        }

        texts.WarnOfLookalikes(cells, "categories");
        return texts.ToColumn(cells.Name, cells.Position);
    }

    private static void WarnOfNumbers(CellColumn cells, TextCells texts, Reading asValues)
    {
        var number = texts.Categories.FirstOrDefault(
            category => asValues.Format.TryParse(category.Text, out _),
            texts.Categories[0]
        );
        cells.Reader.Notices.Warn(
            $"{cells.Subject} mixes numbers, such as {Wording.Quote(number.Text)} on line {number.FirstLine}, with other texts, such as {Wording.Quote(asValues.Strays.Texts[0].Text)}; "
                + $"all are read as categories. Pass --missing with the words that mean no value, or --categorical {cells.Number} to confirm."
        );
    }

    // Keeping a million different texts only to drop them would cost more than the rest of the table.
    private static bool IsPlainlyAnId(TextCells texts) =>
        texts.Categories.Count >= TextsToJudgeEarly && texts.Categories.Count > ShareDifferentToJudgeEarly * texts.FilledRows;

    private static string? ReasonToLeaveOut(CellColumn cells, TextCells texts)
    {
        int different = texts.Categories.Count;
        int filled = texts.FilledRows;
        if (different == 1 && filled == texts.RowCount && filled > 1)
        {
            return "it has the same text in every row";
        }

        // A long tail of rare texts does not spoil a few common ones.
        int inCommon = texts.Categories.Where(category => category.Rows >= RowsOfCommonCategory).Sum(category => category.Rows);
        bool mostDiffer = different > FewCategories && different * 2 > filled && inCommon < ShareInCommonCategories * filled;
        bool allDiffer = different == filled && (filled >= RowsToCallAllDifferent || NameHints.IsId(cells.Name));
        string rows = (texts.RowCount < cells.Lines.Count ? "its first " : "") + Wording.Count(filled, "row");
        string group = different < filled ? $", or --group {cells.Number} if rows with the same text belong together" : "";
        return mostDiffer || allDiffer
            ? $"it has {Wording.Count(different, "different text")} in {rows}, as an id or free text would. Pass --categorical {cells.Number} to keep it{group}"
            : null;
    }
}
