using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a column of categories or classes as a model's training file spelled them.</summary>
internal sealed class QueryCategories(ColumnSchema trained, MissingWords missing, LabelUse labelUse)
{
    private readonly HashSet<string> _known = [.. trained.Categories!];
    private readonly Lazy<ILookup<string, string>> _lookalikes = new(() =>
        trained.Categories!.Distinct().ToLookup(CellText.LooseKey)
    );
    private readonly HashSet<bool> _warned = [];

    public TextColumn Read(CellColumn cells)
    {
        var texts = new TextCells();
        var spellings = new Dictionary<string, string>();
        foreach (var written in cells.Texts)
        {
            string cell = written.ToString();
            long line = cells.Lines[texts.RowCount];
            if (!missing.Contains(cell) && !spellings.ContainsKey(cell))
            {
                spellings[cell] = Spell(labelUse == LabelUse.None ? cell : LabelBuilder.ClassName(cell), cells, line);
            }

            texts.Add(spellings.GetValueOrDefault(cell), line);
        }

        return texts.ToColumn(trained.Name, cells.Position);
    }

    // Gives a value the spelling it had in training, where only one training value looks like it.
    private string Spell(string cell, CellColumn cells, long line)
    {
        if (_known.Count == 0 || _known.Contains(cell))
        {
            return cell;
        }

        string? alike = _lookalikes.Value[CellText.LooseKey(cell)].ToList() is [var only] ? only : null;
        if (_warned.Add(alike is null))
        {
            string outcome =
                alike is not null ? $"is taken as {Wording.Quote(alike)}"
                : labelUse == LabelUse.Learning ? "is a new class"
                : labelUse == LabelUse.Testing ? "is not a class of the training data, so its rows count as errors"
                : "was not seen in training, so it is treated as missing";
            cells.Reader.Notices.Warn(
                cells
                    .Reader.CellError(
                        line,
                        cells.Position,
                        $"{Wording.Quote(cell)} {outcome}. Later values like this are not listed."
                    )
                    .Message
            );
        }

        return alike ?? cell;
    }
}
