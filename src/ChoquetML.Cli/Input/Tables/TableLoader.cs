using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a whole file to learn from, choosing its label and the kind of each column.</summary>
internal static class TableLoader
{
    private const int RowsPerReport = 4096;

    public static Table Load(
        TableReader reader,
        ColumnOptions options,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        RefuseHugeFile(reader);
        var roles = new ColumnRoles(reader, options);
        var cells = new CellTable(
            reader,
            [.. roles.Features, .. roles.Time is { } time ? [time] : Array.Empty<int>(), roles.Label]
        );
        var groups = roles.Group is { } column ? new GroupBuilder(reader, column) : null;
        foreach (var row in reader.ReadSoundRows())
        {
            cells.Add(row);
            groups?.Add(row);
            if (cells.RowCount % RowsPerReport == 0)
            {
                progress?.Invoke(reader.ShareRead);
            }
        }

        if (cells.RowCount == 0)
        {
            reader.Source.Faults.ThrowIfAny();
            throw new BadDataException($"{reader.Name} has a header but no data rows.");
        }

        var table = Build(reader, roles, cells, cancellation) with { Groups = groups?.Build() };
        CheckUsable(reader, table);
        if (groups is null)
        {
            RepeatedIds.Warn(reader.Notices, table, roles.Categorical.Union(roles.Numeric).ToHashSet());
        }

        TableSummary.Tell(reader, table, roles.LabelReason, taskWasGuessed: roles.Task is null);
        return table;
    }

    public static void RefuseHugeFile(TableReader reader)
    {
        if (reader.Size > FileLimits.FileBytes)
        {
            throw new BadDataException(
                $"{reader.Name} is larger than the limit of {FileLimits.FileBytes >> 30} GB for a file held in memory. Use a sample of its rows."
            );
        }
    }

    /// <summary>The columns that lists such as "id,3,5-8" name, each once, in the order given.</summary>
    public static int[] FindColumns(TableReader reader, IEnumerable<string> lists, string flag) =>
        [.. ColumnNames.FindAll(reader.Names, lists, entry => throw ColumnRoles.NoSuchColumn(reader, flag, entry))];

    private static Table Build(TableReader reader, ColumnRoles roles, CellTable cells, CancellationToken cancellation)
    {
        var problems = new Problems(reader);
        var habits = new FileHabits(reader, problems);
        var features = new FeatureBuilder(roles, habits, problems).Build(cells.Columns[..roles.Features.Length], cancellation);
        var label = LabelBuilder.Build(cells.Columns[^1], roles.Task, habits, problems);
        problems.ThrowIfAny();
        reader.Source.Faults.ThrowIfAny();
        return new Table(
            reader.Name,
            cells.RowCount,
            IdColumns.LeaveOut(reader, features, roles.Numeric),
            label,
            reader.Names.Count
        )
        {
            Missing = reader.Missing,
            Times = roles.Time is null ? null : RowTimes.Of(cells.Columns[^2], habits, problems),
        };
    }

    private static void CheckUsable(TableReader reader, Table table)
    {
        if (Enumerable.Range(0, table.RowCount).All(table.Label!.IsMissing))
        {
            throw new BadDataException(
                $"{reader.Name}: the label {Wording.Quote(table.Label.Name)} has no values. Pass --label if another column is the label."
            );
        }

        if (table.Features.Count == 0)
        {
            throw new BadDataException(
                reader.Names.Count == 1
                    ? $"{reader.Name} has only one column, and a label and at least one feature are needed. If the file was misread ({reader.Source.Description}), pass --separator."
                    : $"{reader.Name} has no column left to learn from besides the label {Wording.Quote(table.Label.Name)}. Check --ignore, or keep a text column with --categorical."
            );
        }
    }
}
