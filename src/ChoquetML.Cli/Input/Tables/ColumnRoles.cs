namespace ChoquetML.Cli.Input.Tables;

/// <summary>What each column of a file is for, as the command line says or its defaults imply. Columns count from 0.</summary>
internal sealed class ColumnRoles
{
    private readonly TableReader reader;
    private readonly ColumnOptions options;

    public ColumnRoles(TableReader reader, ColumnOptions options)
    {
        this.reader = reader;
        this.options = options;
        var ignored = FindAll(options.Ignore, "--ignore");
        Categorical = FindAll(options.Categorical, "--categorical");
        Numeric = FindAll(options.Numeric, "--numeric");
        Group = options.Group is null ? null : Find(options.Group, "--group");
        int[] candidates =
        [
            .. Enumerable.Range(0, reader.Names.Count).Where(column => column != Group && !ignored.Contains(column)),
        ];
        (Label, LabelReason) = options.Label is null
            ? GuessLabel([.. candidates.Where(column => !IsDeclaredUnused(column))])
            : (Find(options.Label, "--label"), null);
        RefuseBoth(ignored.Where(column => column == Label), "--label and --ignore");
        RefuseBoth(Group == Label ? [Label] : [], "--label and --group");
        RefuseBoth(Categorical.Intersect(Numeric), "--categorical and --numeric");
        Features = [.. candidates.Where(column => column != Label).Except(DeclaredUnused(candidates))];
    }

    public int Label { get; }

    /// <summary>Why that column is the label, unless the user named it.</summary>
    public string? LabelReason { get; }

    public int? Group { get; }

    public int[] Features { get; }

    public IReadOnlySet<int> Categorical { get; }

    public IReadOnlySet<int> Numeric { get; }

    /// <summary>The task, if the user or the file states it.</summary>
    public LearningTask? Task =>
        options.Task
        ?? (
            Numeric.Contains(Label) ? LearningTask.Regression
            : Categorical.Contains(Label) || reader.Source.Declared?.NominalValues[Label] is not null
                ? LearningTask.Classification
            : null
        );

    public static BadUsageException NoSuchColumn(TableReader reader, string flag, string entry) =>
        new(
            $"{flag}: {reader.Name} has no column {Wording.Quote(entry)}. Give a number from 1 to {reader.Names.Count}, or one of {Wording.QuoteAll(reader.Names)}."
        );

    private int Find(string entry, string flag) =>
        ColumnNames.Find(reader.Names, entry) is >= 0 and int column ? column : throw NoSuchColumn(reader, flag, entry);

    private HashSet<int> FindAll(IEnumerable<string> lists, string flag) =>
        ColumnNames.FindAll(reader.Names, lists, entry =>
            reader.Notices.Note(
                options.ListsMayNameAbsentColumns
                    ? $"{flag}: {reader.Name} has no column {Wording.Quote(entry)}."
                    : throw NoSuchColumn(reader, flag, entry)
            )
        );

    // The file may mark columns as no features. A flag that names one wins.
    private int[] DeclaredUnused(int[] candidates)
    {
        int[] unused = [.. candidates.Where(column => column != Label && IsDeclaredUnused(column))];
        if (unused.Length > 0)
        {
            reader.Notices.Note(
                $"{reader.Name}: left out, since the header marks them as no features: {Wording.QuoteAll(unused.Select(column => reader.Names[column]))}. Pass --numeric or --categorical to keep one."
            );
        }

        return unused;
    }

    private bool IsDeclaredUnused(int column) =>
        reader.Source.Declared?.Unused.Contains(column) == true && !Categorical.Contains(column) && !Numeric.Contains(column);

    private (int Column, string? Reason) GuessLabel(int[] candidates) =>
        candidates.Length == 0 ? throw new BadUsageException($"--ignore leaves no column of {reader.Name}.")
        : reader.Source.Declared?.Output is { } output && candidates.Contains(output) ? (output, "the declared output")
        : ColumnNames.FindLabel([.. candidates.Select(column => reader.Names[column])]) is >= 0 and int named
            ? (candidates[named], "by its name")
        : (candidates[^1], "the last column; --label picks another");

    private void RefuseBoth(IEnumerable<int> columns, string flags)
    {
        if (columns.FirstOrDefault(-1) is >= 0 and int column)
        {
            throw new BadUsageException(
                $"Column {Wording.Quote(reader.Names[column])} is given to both {flags}. Remove it from one."
            );
        }
    }
}
