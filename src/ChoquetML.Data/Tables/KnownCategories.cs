using Microsoft.ML.Data;

namespace ChoquetML.Data.Tables;

/// <summary>Reads a column of categories or classes as a model's training data spelled them, block after block.</summary>
internal sealed class KnownCategories(IReadOnlyList<string> known)
{
    private readonly CategoryIndex _index = new(known);

    public StoredColumn Read(CellColumn cells)
    {
        var spellings = new Dictionary<string, ReadOnlyMemory<char>> { [""] = default };
        var texts = new List<ReadOnlyMemory<char>>(cells.Lines.Count);
        foreach (var written in cells.Texts)
        {
            string cell = written.ToString();
            if (!spellings.TryGetValue(cell, out var text))
            {
                text = Spell(cell, cells, cells.Lines[texts.Count]).AsMemory();
                spellings.Add(cell, text);
            }

            texts.Add(text);
        }

        return StoredColumn.Of(cells, TextDataViewType.Instance, texts.ToArray());
    }

    private string Spell(string cell, CellColumn cells, long line)
    {
        string plain = CellText.WithoutZeroFraction(cell);
        int place = _index.Find(cell, cells.Origin.Missing);
        if (place >= 0 && known[place] != cell && known[place] != plain)
        {
            cells.Source.Tell(
                cells.At(
                    line,
                    $"{Phrase.Quote(cell)} is taken as {Phrase.Quote(known[place])}. Later values like this are not listed."
                )
            );
        }
        else if (place < 0 && known.Count > 0)
        {
            cells.Source.Tell(
                cells.At(
                    line,
                    $"{Phrase.Quote(cell)} was not seen in training. Later values like this are not listed.",
                    TableNoticeKind.NewCategory
                )
            );
        }

        return place >= 0 ? known[place] : plain;
    }
}
