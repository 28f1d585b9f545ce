using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a file in the terms of a trained model, a block of rows at a time.</summary>
internal sealed class QueryReader
{
    private const int MostRemembered = 100_000;

    private readonly TableReader reader;
    private readonly TableSchema schema;
    private readonly int[] featureColumns;
    private readonly int labelColumn;
    private readonly int groupColumn;
    private readonly Dictionary<ColumnSchema, Dictionary<string, string>> spellings = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<(int Column, bool IsKnown)> warned = [];

    /// <param name="reader">The file.</param>
    /// <param name="schema">The model's columns.</param>
    /// <param name="withLabel">Whether the file must have the label too.</param>
    public QueryReader(TableReader reader, TableSchema schema, bool withLabel)
    {
        (this.reader, this.schema) = (reader, schema);
        (featureColumns, int label) = ColumnMatcher.Match(reader, schema);
        groupColumn = ColumnMatcher.MatchGroup(reader, schema);
        labelColumn =
            !withLabel ? -1
            : label >= 0 ? label
            : throw new BadDataException(
                $"{reader.Name} lacks the label column {Wording.Quote(schema.Label!.Name)}, which a test file needs. Use 'choquet predict' for rows without labels."
            );
    }

    /// <summary>The file's columns whose cells each block carries in <see cref="Table.Kept"/>.</summary>
    public int[] KeptColumns { get; init; } = [];

    public IEnumerable<Table> ReadBlocks(int rowsPerBlock)
    {
        var cells = schema.Features.Select((feature, i) => (Schema: feature, Column: featureColumns[i])).ToList();
        if (labelColumn >= 0)
        {
            cells.Add((schema.Label!, labelColumn));
        }

        using var rows = reader.ReadRows().GetEnumerator();
        while (true)
        {
            var collectors = cells.ConvertAll(cell => Collect(cell.Schema, cell.Column));
            var groups = groupColumn < 0 ? null : new GroupBuilder(reader, groupColumn);
            var kept = new List<string[]>();
            int count = 0;
            while (count < rowsPerBlock && rows.MoveNext())
            {
                TableLoader.RefuseTooManyRows(reader, rows.Current.Line, ++count, cells.Count);
                foreach (var collector in collectors)
                {
                    collector.Add(rows.Current);
                }

                groups?.Add(rows.Current);
                if (KeptColumns.Length > 0)
                {
                    kept.Add(Array.ConvertAll(KeptColumns, column => rows.Current.Cells[column]));
                }
            }

            if (count == 0)
            {
                yield break;
            }

            var columns = collectors.ConvertAll(collector => collector.Build());
            yield return new Table(
                reader.Name,
                count,
                columns[..featureColumns.Length],
                labelColumn >= 0 ? columns[^1] : null,
                reader.Names.Count
            )
            {
                Groups = groups?.Build(),
                Kept = kept,
            };
        }
    }

    private (Action<RawRow> Add, Func<Column> Build) Collect(ColumnSchema expected, int column)
    {
        if (expected.Categories is null)
        {
            var numbers = new List<float>();
            return (
                row =>
                    numbers.Add(
                        labelColumn >= 0
                            ? NumberCells.ReadFinite(reader, row, column, "")
                            : NumberCells.Read(reader, row, column, "")
                    ),
                () => new NumberColumn(expected.Name, column, [.. numbers])
            );
        }

        var texts = new TextCells(int.MaxValue);
        return (
            row => texts.Add(reader.Missing.Contains(row.Cells[column]) ? null : Spell(expected, row, column), row.Line),
            () => texts.ToColumn(expected.Name, column)
        );
    }

    // Gives a value the spelling it had in training, where only one training value looks like it.
    private string Spell(ColumnSchema expected, RawRow row, int column)
    {
        if (!spellings.TryGetValue(expected, out var known))
        {
            spellings[expected] = known = expected.Categories!.Distinct().ToDictionary(category => category);
        }

        string cell = column == labelColumn ? LabelBuilder.ClassName(row.Cells[column]) : row.Cells[column];
        if (known.TryGetValue(cell, out string? spelling) || known.Count >= MostRemembered)
        {
            return spelling ?? cell;
        }

        int alike = CellText.Find(expected.Categories!, cell);
        if (expected.Categories!.Count > 0 && warned.Add((column, alike >= 0)))
        {
            string outcome =
                alike >= 0 ? $"is taken as {Wording.Quote(expected.Categories[alike])}"
                : column == labelColumn ? "is not a class of the training data, so its rows count as errors"
                : "was not seen in training, so it is treated as missing";
            reader.Notices.Warn(
                reader
                    .CellError(row.Line, column, $"{Wording.Quote(cell)} {outcome}. Later values like this are not listed.")
                    .Message
            );
        }

        return known[cell] = alike >= 0 ? expected.Categories[alike] : cell;
    }
}
