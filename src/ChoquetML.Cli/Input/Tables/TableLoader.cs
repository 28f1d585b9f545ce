namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a whole file to learn from, choosing its label and the type of each column.</summary>
internal static class TableLoader
{
    private const int RowsPerReport = 4096;

    public static Table Load(TableReader reader, ColumnOptions options, Action<double>? progress = null)
    {
        RefuseHugeFile(reader);
        var ignored = FindColumns(reader, options, options.Ignore, "--ignore");
        var categorical = FindColumns(reader, options, options.Categorical, "--categorical");
        var groups = options.Group is null ? null : new GroupBuilder(reader, FindGroup(reader, options));
        if (groups is not null)
        {
            ignored.Add(groups.Column);
        }

        var (labelColumn, reason) = ChooseLabel(reader, options.Label, ignored);
        bool isStatedClasses =
            categorical.Contains(labelColumn) || reader.Source.Declared?.NominalValues[labelColumn] is not null;
        var label = new LabelBuilder(reader, labelColumn, options.Task ?? (isStatedClasses ? LearningTask.Classification : null));
        FeatureBuilder[] features =
        [
            .. Enumerable
                .Range(0, reader.Names.Count)
                .Where(column => column != labelColumn && !ignored.Contains(column))
                .Select(column => new FeatureBuilder(reader, column, categorical.Contains(column))),
        ];

        int rows = 0;
        foreach (var row in reader.ReadRows())
        {
            RefuseTooManyRows(reader, row.Line, ++rows, features.Length + 1);
            label.Add(row);
            groups?.Add(row);
            foreach (var feature in features)
            {
                feature.Add(row);
            }

            if (rows % RowsPerReport == 0)
            {
                progress?.Invoke(reader.ShareRead);
            }
        }

        if (rows == 0)
        {
            throw new BadDataException($"{reader.Name} has a header but no data rows.");
        }

        var table = new Table(
            reader.Name,
            rows,
            [.. features.Select(feature => feature.Build()).OfType<Column>()],
            label.Build(),
            reader.Names.Count
        )
        {
            Groups = groups?.Build(),
        };
        CheckUsable(reader, table);
        TableSummary.Tell(reader, table, reason, taskWasGuessed: options.Task is null && !isStatedClasses);
        return table;
    }

    public static void RefuseHugeFile(TableReader reader)
    {
        if (reader.Size > Limits.FileBytes)
        {
            throw new BadDataException(
                $"{reader.Name} is larger than the limit of {Limits.FileBytes >> 30} GB for a file held in memory. Use a sample of its rows."
            );
        }
    }

    public static void RefuseTooManyRows(TableReader reader, long line, int rows, int columns)
    {
        if (rows > Limits.Rows || (long)rows * columns > Limits.Cells)
        {
            throw reader.Source.Error(
                line,
                $"the table passes the limit of {Wording.Count(Limits.Rows, "row")} or {Wording.Count(Limits.Cells, "cell")}. Use a sample of its rows, or --ignore some columns."
            );
        }
    }

    public static BadUsageException NoSuchColumn(TableReader reader, string flag, string entry) =>
        new(
            $"{flag}: {reader.Name} has no column {Wording.Quote(entry)}. Give a number from 1 to {reader.Names.Count}, or one of {Wording.QuoteAll(reader.Names)}."
        );

    /// <summary>The columns that lists such as "id,3,5-8" name, each once, in the order given.</summary>
    public static int[] FindColumns(TableReader reader, IEnumerable<string> lists, string flag) =>
        [.. ColumnNames.FindAll(reader.Names, lists, entry => throw NoSuchColumn(reader, flag, entry))];

    private static int FindGroup(TableReader reader, ColumnOptions options)
    {
        int column = ColumnNames.Find(reader.Names, options.Group!);
        return column < 0 ? throw NoSuchColumn(reader, "--group", options.Group!)
            : options.Label is { } label && ColumnNames.Find(reader.Names, label) == column
                ? throw new BadUsageException(
                    $"Column {Wording.Quote(reader.Names[column])} is given to both --label and --group. Remove it from one."
                )
            : column;
    }

    private static HashSet<int> FindColumns(TableReader reader, ColumnOptions options, IEnumerable<string> lists, string flag) =>
        ColumnNames.FindAll(reader.Names, lists, entry =>
            reader.Notices.Note(
                options.ListsMayNameAbsentColumns
                    ? $"{flag}: {reader.Name} has no column {Wording.Quote(entry)}."
                    : throw NoSuchColumn(reader, flag, entry)
            )
        );

    private static (int Column, string? Reason) ChooseLabel(TableReader reader, string? given, HashSet<int> ignored)
    {
        if (given is not null)
        {
            int column = ColumnNames.Find(reader.Names, given);
            return column < 0 ? throw NoSuchColumn(reader, "--label", given)
                : ignored.Contains(column)
                    ? throw new BadUsageException(
                        $"Column {Wording.Quote(reader.Names[column])} is given to both --label and --ignore. Remove it from one."
                    )
                : (column, null);
        }

        int[] kept = [.. Enumerable.Range(0, reader.Names.Count).Where(column => !ignored.Contains(column))];
        return kept.Length == 0 ? throw new BadUsageException($"--ignore leaves no column of {reader.Name}.")
            : reader.Source.Declared?.Output is { } output && !ignored.Contains(output) ? (output, "the declared output")
            : ColumnNames.FindLabel([.. kept.Select(column => reader.Names[column])]) is >= 0 and int named
                ? (kept[named], "by its name")
            : (kept[^1], "the last column; --label picks another");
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
