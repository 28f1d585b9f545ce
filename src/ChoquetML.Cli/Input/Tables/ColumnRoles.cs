namespace ChoquetML.Cli.Input.Tables;

/// <summary>What each column of a file is for, as the command line says or its defaults imply. Columns count from 0.</summary>
internal sealed class ColumnRoles
{
    private readonly TableReader _reader;
    private readonly ColumnOptions _options;

    public ColumnRoles(TableReader reader, ColumnOptions options)
    {
        _reader = reader;
        _options = options;
        var ignored = FindAll(options.Ignore, "--ignore");
        Categorical = FindAll(options.Categorical, "--categorical");
        Numeric = FindAll(options.Numeric, "--numeric");
        Group = options.Group is null ? null : Find(options.Group, "--group");
        Time = options.Time is null ? null : Find(options.Time, "--time");
        int[] candidates =
        [
            .. Enumerable.Range(0, reader.Names.Count).Where(column => column != Group && !ignored.Contains(column)),
        ];
        (Label, LabelReason) = options.Label is null
            ? GuessLabel([.. candidates.Where(column => column != Time && !IsDeclaredUnused(column))])
            : (Find(options.Label, "--label"), null);
        RefuseBoth(ignored.Where(column => column == Label), "--label and --ignore");
        RefuseBoth(Group == Label ? [Label] : [], "--label and --group");
        RefuseBoth(Time == Label ? [Label] : [], "--label and --time");
        RefuseBoth(Categorical.Intersect(Numeric), "--categorical and --numeric");
        Features = [.. candidates.Where(column => column != Label).Except(DeclaredUnused(candidates))];
    }

    public int Label { get; }

    /// <summary>Why that column is the label, unless the user named it.</summary>
    public string? LabelReason { get; }

    public int? Group { get; }

    public int? Time { get; }

    public int[] Features { get; }

    public IReadOnlySet<int> Categorical { get; }

    public IReadOnlySet<int> Numeric { get; }

    /// <summary>The task, if the user or the file states it.</summary>
    public TaskKind? Task =>
        _options.Task
        ?? (
            Numeric.Contains(Label) ? TaskKind.Regression
            : Categorical.Contains(Label) || _reader.Source.Declared?.NominalValues[Label] is not null ? TaskKind.Classification
            : null
        );

    public static BadUsageException NoSuchColumn(TableReader reader, string flag, string entry) =>
        new(
            $"{flag}: {reader.Name} has no column {Wording.Quote(entry)}. Give a number from 1 to {reader.Names.Count}, or one of {Wording.QuoteAll(reader.Names)}."
        );

    private int Find(string entry, string flag) =>
        ColumnNames.Find(_reader.Names, entry) is >= 0 and int column ? column : throw NoSuchColumn(_reader, flag, entry);

    private HashSet<int> FindAll(IEnumerable<string> lists, string flag) =>
        ColumnNames.FindAll(_reader.Names, lists, entry =>
            _reader.Notices.Note(
                _options.ListsMayNameAbsentColumns
                    ? $"{flag}: {_reader.Name} has no column {Wording.Quote(entry)}."
                    : throw NoSuchColumn(_reader, flag, entry)
            )
        );

    // The file may mark columns as no features. A flag that names one wins.
    private int[] DeclaredUnused(int[] candidates)
    {
        int[] unused = [.. candidates.Where(column => column != Label && IsDeclaredUnused(column))];
        if (unused.Length > 0)
        {
            _reader.Notices.Note(
                $"{_reader.Name}: left out, since the header marks them as no features: {Wording.QuoteAll(unused.Select(column => _reader.Names[column]))}. Pass --numeric or --categorical to keep one."
            );
        }

        return unused;
    }

    private bool IsDeclaredUnused(int column) =>
        _reader.Source.Declared?.Unused.Contains(column) == true && !Categorical.Contains(column) && !Numeric.Contains(column);

    private (int Column, string? Reason) GuessLabel(int[] candidates) =>
        candidates.Length == 0 ? throw new BadUsageException($"--ignore leaves no column of {_reader.Name}.")
        : _reader.Source.Declared?.Output is { } output && candidates.Contains(output) ? (output, "the declared output")
        : ColumnNames.FindLabel([.. candidates.Select(column => _reader.Names[column])]) is >= 0 and int named
            ? (candidates[named], "by its name")
        : (candidates[^1], "the last column; --label picks another");

    private void RefuseBoth(IEnumerable<int> columns, string flags)
    {
        if (columns.FirstOrDefault(-1) is >= 0 and int column)
        {
            throw new BadUsageException(
                $"Column {Wording.Quote(_reader.Names[column])} is given to both {flags}. Remove it from one."
            );
        }
    }
}
