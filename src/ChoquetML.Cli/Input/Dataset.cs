using ChoquetML.Views;

namespace ChoquetML.Cli.Input;

/// <summary>A table and the schema that reads it, with what folds and scores need of each row.</summary>
internal sealed record Dataset(Table Table, TableSchema Schema)
{
    public string Name => Table.Name;

    public int RowCount => Table.RowCount;

    /// <summary>Classes, or a number to predict; null for an anomaly detector.</summary>
    public RowLabels? Label { get; init; }

    /// <summary>Which rows belong together, if that was said. A row with the code -1 is a group of its own.</summary>
    public CategoryLabels? Groups { get; init; }

    /// <summary>When each row arose, if that was said.</summary>
    public RowTimes? Times { get; init; }

    /// <summary>The columns to show beside each row.</summary>
    public int[] KeptColumns { get; init; } = [];

    public IReadOnlyList<string> KeptNames => Array.ConvertAll(KeptColumns, column => Table.Columns[column].Name);

    public bool IsRegression => Label is NumberLabels;

    /// <summary>A table with its labels and groups, as far as it has their columns.</summary>
    public static Dataset Of(Table table, TableSchema schema, ColumnSource? label, ColumnSource? groups) =>
        new(table, schema)
        {
            Label = label is null ? null : LabelOf(table, schema.Label!, label),
            Groups = GroupsOf(table, groups),
        };

    /// <summary>The groups by a column of training; null if the table lacks it.</summary>
    public CategoryLabels? GroupsBy(string name) => GroupsOf(Table, new ColumnMatch(Schema, Table.Schema)[name]);

    /// <summary>The times in a feature's column; null unless it has dates or numbers.</summary>
    public RowTimes? TimesBy(string name) =>
        Array.Find(Schema.Encoders, encoder => encoder.Name == name) is ValueEncoder values
            ? RowTimes.Of(Table, new ColumnMatch(Schema, Table.Schema)[name]!, values, isFeature: true)
            : null;

    /// <summary>Each row's cells in some columns, as they were written.</summary>
    public static string[][] CellsOf(Table table, int[] columns)
    {
        string[][] cells = Array.ConvertAll(columns, column => TextsOf(table, new(table.Schema[column])));
        return [.. Enumerable.Range(0, table.RowCount).Select(row => Array.ConvertAll(cells, column => column[row]))];
    }

    public static string[] TextsOf(Table table, ColumnSource column) => table.Read(column, (row, source) => source.Texts(row));

    /// <summary>A column's values, unless one is too large to learn from or to test on.</summary>
    public static double[] Finite(Table table, ColumnSource source, double[] values) =>
        Array.FindIndex(values, value => float.IsInfinity((float)value)) is >= 0 and int row
            ? throw new TableCell(table.Columns[source.Column!.Value.Index], row).Error(
                "the number is infinite or beyond ±3.4e38. Correct it."
            )
            : values;

    public int[] AllRows() => [.. Enumerable.Range(0, RowCount)];

    /// <summary>The rows to learn from: those with a label, or all if the table has none.</summary>
    public int[] LabelledRows() => Array.FindAll(AllRows(), row => Label?.IsMissing(row) != true);

    /// <summary>The example weights in a column, which every row with a label must have.</summary>
    public double[] WeightsIn(ColumnSource source)
    {
        double[] weights = Table.Read(source, RowRoles.Weights);
        int bad = LabelledRows().FirstOrDefault(row => !(weights[row] >= 0 && float.IsFinite((float)weights[row])), -1);
        return bad < 0
            ? weights
            : throw new BadDataException(
                $"{Name}: data row {bad + 1} has {(double.IsNaN(weights[bad]) ? "no weight" : $"the weight {Wording.Significant(weights[bad])}")} in {Phrase.Quote(source.Column!.Value.Name)}. A weight is a number of at least 0, and 0 leaves a row out."
            );
    }

    private static CategoryLabels? GroupsOf(Table table, ColumnSource? source) =>
        source?.Column is { } column ? new(column.Name, table.Read(source, (row, _) => CellReader.Of(row, column)), []) : null;

    private static RowLabels LabelOf(Table table, LabelEncoder label, ColumnSource source)
    {
        if (label.Format is null)
        {
            string[] names = table.Read(source, label.Names);
            return new CategoryLabels(label.Name, names, label.Kind == LabelKind.Classes ? label.Classes : []);
        }

        double[] values = Finite(table, source, table.Read(source, label.Numbers));
        return new NumberLabels(label.Name, Array.ConvertAll(values, value => (float)value));
    }
}

/// <summary>What each row of a table is labelled with: its class, its number to predict, or its group.</summary>
internal abstract class RowLabels(string name)
{
    public string Name => name;

    public abstract bool IsMissing(int row);
}

/// <summary>Numbers to predict, with NaN for a missing one.</summary>
internal sealed class NumberLabels(string name, float[] values) : RowLabels(name)
{
    public float[] Values => values;

    public override bool IsMissing(int row) => float.IsNaN(Values[row]);
}

/// <summary>Classes or groups, as places in a list of the different ones, with -1 for an empty one.</summary>
internal sealed class CategoryLabels : RowLabels
{
    /// <summary>The known names come first in the list, and the others follow as they appear.</summary>
    public CategoryLabels(string name, string[] texts, IEnumerable<string> known)
        : base(name)
    {
        Categories = [.. known.Union(texts).Where(text => text.Length > 0)];
        var codes = Categories.Index().ToDictionary(each => each.Item, each => each.Index);
        Codes = Array.ConvertAll(texts, text => codes.GetValueOrDefault(text, -1));
    }

    public int[] Codes { get; }

    public IReadOnlyList<string> Categories { get; }

    public string this[int row] => Codes[row] < 0 ? "" : Categories[Codes[row]];

    public override bool IsMissing(int row) => Codes[row] < 0;

    /// <summary>Of two classes, the one with fewer rows; of equally large ones the later, such as 1, true or yes.</summary>
    public int? Rarer => CountRows() is [int first, int second] ? (first < second ? 0 : 1) : null;

    /// <summary>The class that a chart over time follows: the rarer of two, or else the first.</summary>
    public string Charted => Categories[Rarer ?? 0];

    public int[] CountRows()
    {
        var counts = Codes.CountBy(code => code).ToDictionary();
        return [.. Categories.Select((_, code) => counts.GetValueOrDefault(code))];
    }
}

/// <summary>The column that orders the rows: for each a number that grows with time, or NaN. Dates are in seconds.</summary>
internal sealed record RowTimes(string Name, double[] Values, bool AreDates, bool IsFeature)
{
    /// <summary>What the values count from; for dates, in seconds since 1970.</summary>
    public double Origin { get; init; }

    public static RowTimes Of(Table table, ColumnSource source, ValueEncoder encoder, bool isFeature) =>
        new(encoder.Name, table.Read(source, encoder.Values), encoder.Role == ColumnRole.Date, isFeature)
        {
            Origin = (double)encoder.Format.Origin,
        };
}

/// <summary>Labelled rows to train on, and labelled rows to test on.</summary>
internal sealed record Split(Dataset Training, int[] TrainingRows, Dataset Test, int[] TestRows)
{
    public bool IsOfOneTable => ReferenceEquals(Training, Test);
}
