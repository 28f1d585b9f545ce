using System.Runtime.CompilerServices;
using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Values;

/// <summary>The cells of one column as they were written, kept until all of them can decide what the column is.</summary>
/// <param name="reader">The file.</param>
/// <param name="position">The column's place in it, from 0.</param>
/// <param name="lines">The lines of the rows that are added, which all columns share.</param>
internal sealed class CellColumn(TableReader reader, int position, LineNumbers lines)
{
    public TableReader Reader => reader;

    public int Position => position;

    /// <summary>The column's number for flags and messages, from 1.</summary>
    public int Number => position + 1;

    public string Name => reader.Names[position];

    /// <summary>How a note about the column starts.</summary>
    public string Subject => $"{reader.Name}: column {Wording.Quote(Name)}";

    public LineNumbers Lines => lines;

    public PackedTexts Texts { get; private set; } = new();

    public bool HasDigits { get; private set; }

    public bool HasPoints { get; private set; }

    public bool HasCommas { get; private set; }

    /// <summary>Whether the file stores fractions here as true numbers, which the reader writes with its own decimal mark.</summary>
    public bool HasStoredFractions { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RawRow row)
    {
        string cell = row[position];
        Texts.Add(cell);
        HasDigits = HasDigits || Numbers.HasDigit(cell);
        HasPoints = HasPoints || cell.AsSpan().ContainsAny('.', '．');
        HasCommas = HasCommas || cell.AsSpan().ContainsAny(',', '，');
        bool isStored = row.IsStoredNumber is { } stored && position < stored.Length && stored[position];
        HasStoredFractions |= isStored && cell.AsSpan().ContainsAny('.', ',');
    }

    /// <summary>Frees the cells once their column is built.</summary>
    public void Release() => Texts = new();

    /// <summary>The different texts of some rows.</summary>
    public TextTally Tally(Func<int, bool> isWanted, int mostTexts)
    {
        var tally = new TextTally(mostTexts);
        int row = 0;
        foreach (var cell in Texts)
        {
            if (isWanted(row))
            {
                tally.Add(cell, lines[row]);
            }

            row++;
        }

        return tally;
    }
}
