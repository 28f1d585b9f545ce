namespace ChoquetML.Cli.Input.Tables;

/// <summary>Rows of a file in memory, column by column, at four bytes a cell.</summary>
/// <param name="Name">The file's name in messages.</param>
/// <param name="RowCount">The number of data rows, those without a label included, so that row numbers match the file.</param>
/// <param name="Features">The columns to learn from.</param>
/// <param name="Label">Classes as text, or a number to predict; null if the rows are only to be predicted, or are for an anomaly detector.</param>
/// <param name="FileWidth">The number of columns in the file.</param>
internal sealed record Table(string Name, int RowCount, IReadOnlyList<Column> Features, Column? Label, int FileWidth)
{
    /// <summary>Which rows belong together, if that was said. A row with the code -1 is a group of its own.</summary>
    public TextColumn? Groups { get; init; }

    /// <summary>What each row is called, if that was said.</summary>
    public TextColumn? Ids { get; init; }

    /// <summary>How much each row counts in training, if that was said.</summary>
    public NumberColumn? Weights { get; init; }

    /// <summary>When each row arose, if that was said.</summary>
    public RowTimes? Times { get; init; }

    /// <summary>The words that meant no value in the file.</summary>
    public MissingOverrides Missing { get; init; } = MissingOverrides.None;

    /// <summary>For each row, the unchanged cells of the columns that were asked for; empty if none were.</summary>
    public IReadOnlyList<string[]> Kept { get; init; } = [];

    /// <summary>The names of those columns, in a table to learn from.</summary>
    public IReadOnlyList<string> KeptNames { get; init; } = [];

    public bool IsRegression => Label is NumberColumn;

    /// <summary>The table for a trainer that takes no words: a text is a category if it repeats, and otherwise left out.</summary>
    public Table WithoutWords() =>
        this with
        {
            Features =
            [
                .. Features
                    .Where(column => column is not TextColumn { Use: TextUse.Words })
                    .Select(column =>
                        column is TextColumn { HasWords: true } text
                            ? new TextColumn(text.Name, text.Position, text.Codes, text.Categories)
                            : column
                    ),
            ],
        };

    /// <summary>Columns of cells, as <see cref="Kept"/> has them.</summary>
    public static string[][] ByRow(string[][] columns) =>
        columns.Length == 0 ? [] : [.. columns[0].Select((_, row) => Array.ConvertAll(columns, cells => cells[row]))];

    /// <summary>This table with example weights, which every row with a label must have.</summary>
    public Table WithWeights(NumberColumn weights)
    {
        if (
            LabelledRows().FirstOrDefault(row => !(weights.Values[row] is >= 0 and < float.PositiveInfinity), -1)
            is >= 0
                and int bad
        )
        {
            throw new BadDataException(
                $"{Name}: data row {bad + 1} has {(weights.IsMissing(bad) ? "no weight" : $"the weight {Wording.Significant(weights.Values[bad])}")} in {Wording.Quote(weights.Name)}. A weight is a number of at least 0, and 0 leaves the row out."
            );
        }

        float[] values = [.. weights.Values.Select((weight, row) => Label?.IsMissing(row) == true ? 0 : weight)];
        return this with { Weights = new(weights.Name, weights.Position, values) };
    }

    public int[] AllRows() => [.. Enumerable.Range(0, RowCount)];

    /// <summary>The rows to learn from: those with a label, or all if the table has none.</summary>
    public int[] LabelledRows() => [.. Enumerable.Range(0, RowCount).Where(row => Label?.IsMissing(row) != true)];
}

/// <summary>A named column, and its place in the file from 0.</summary>
internal abstract class Column(string name, int position)
{
    public string Name { get; } = name;

    public int Position { get; } = position;

    public abstract bool IsMissing(int row);
}

/// <summary>Numbers, with NaN for a missing one.</summary>
internal class NumberColumn(string name, int position, float[] values) : Column(name, position)
{
    public float[] Values { get; } = values;

    /// <summary>How the cells are written, unless they are plain numbers. <see cref="Values"/> are then their amounts.</summary>
    public ValueFormat? Format { get; init; }

    public override bool IsMissing(int row) => float.IsNaN(Values[row]);

    /// <param name="name">The column's name.</param>
    /// <param name="position">Its place in the file.</param>
    /// <param name="values">What the format gave for each cell.</param>
    /// <param name="format">That format, or null for plain numbers.</param>
    public static NumberColumn Of(string name, int position, double[] values, ValueFormat? format) =>
        format is null or { Kind: ValueKind.Number }
            ? new NumberColumn(name, position, Array.ConvertAll(values, value => (float)value)) { Format = format }
            : new TimeColumn(name, position, values, format);
}

/// <summary>Dates, times of day or durations.</summary>
internal sealed class TimeColumn : NumberColumn
{
    public TimeColumn(string name, int position, double[] seconds, ValueFormat format)
        : base(name, position, Array.ConvertAll(seconds, new ColumnConversion(name, name, format).Apply))
    {
        Seconds = seconds;
        Format = format;
    }

    /// <summary>The seconds since the format's origin. Floats are too coarse to give the hour of a distant date.</summary>
    public double[] Seconds { get; }
}

/// <summary>What a trainer can make of a column's texts.</summary>
internal enum TextUse
{
    Categories,
    Words,
    WordsOrCategories,
}

/// <summary>Texts, as places in a list of the different ones, with -1 for a missing one.</summary>
internal sealed class TextColumn(string name, int position, int[] codes, IReadOnlyList<string> categories)
    : Column(name, position)
{
    public int[] Codes { get; } = codes;

    public IReadOnlyList<string> Categories { get; } = categories;

    public TextUse Use { get; init; }

    public bool HasWords => Use != TextUse.Categories;

    public string this[int row] => Codes[row] < 0 ? "" : Categories[Codes[row]];

    public override bool IsMissing(int row) => Codes[row] < 0;

    public int[] CountRows()
    {
        var counts = new int[Categories.Count];
        foreach (int code in Codes.Where(code => code >= 0))
        {
            counts[code]++;
        }

        return counts;
    }
}
