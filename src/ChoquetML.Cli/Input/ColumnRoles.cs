namespace ChoquetML.Cli.Input;

/// <summary>What each column of a file is for, as the command line says or its defaults imply. Columns count from 0.</summary>
internal sealed class ColumnRoles
{
    private static readonly string[] LabelNames = ["label", "class", "target"];

    private readonly TableReader _reader;

    public ColumnRoles(TableReader reader, ColumnOptions options, INotices notices)
    {
        _reader = reader;
        int[] FindAll(IEnumerable<string> lists, string flag) =>
            ColumnLists.FindAll(
                reader,
                lists,
                flag,
                options.ListsMayNameAbsentColumns
                    ? entry => notices.Note($"{flag}: {reader.Name} has no column {Wording.Quote(entry)}.")
                    : null
            );
        int? Find(string? entry, string flag) => entry is null ? null : ColumnLists.FindOne(reader, entry, flag);

        int[] ignored = FindAll(options.Ignore, "--ignore");
        Categorical = FindAll(options.Categorical, "--categorical");
        Numeric = FindAll(options.Numeric, "--numeric");
        Text = FindAll(options.Text, "--text");
        Group = Find(options.Group, "--group");
        Id = Find(options.Id, "--id");
        Weight = Find(options.Weight, "--weight");
        Time = Find(options.Time, "--time");
        int[] candidates =
        [
            .. Enumerable
                .Range(0, reader.ColumnNames.Count)
                .Except(ignored)
                .Where(column => column != Group && column != Id && column != Weight),
        ];
        var unused = reader.DeclaredUnused.Except(Categorical).Except(Numeric).Except(Text);
        (Label, LabelReason) =
            !options.HasLabel ? ((int?)null, (string?)null)
            : Find(options.Label, "--label") is { } named ? (named, null)
            : GuessLabel([.. candidates.Except(unused).Except(Text).Where(column => column != Time)]);
        RefuseBoth(ignored.Where(column => column == Label), "--label and --ignore");
        RefuseBoth(IfLabel(Group), "--label and --group");
        RefuseBoth(IfLabel(Id), "--label and --id");
        RefuseBoth(IfLabel(Weight), "--label and --weight");
        RefuseBoth(
            Weight is { } weight && (Weight == Id || Weight == Group || Weight == Time) ? [weight] : [],
            "--weight and --id, --group or --time"
        );
        RefuseBoth(Id is { } id && Id == Time ? [id] : [], "--id and --time");
        RefuseBoth(Text.Where(column => column == Label), "--label and --text");
        RefuseBoth(IfLabel(Time), "--label and --time");
        RefuseBoth(Categorical.Intersect(Numeric), "--categorical and --numeric");
        RefuseBoth(Text.Intersect(Categorical), "--text and --categorical");
        RefuseBoth(Text.Intersect(Numeric), "--text and --numeric");
        Kept = FindAll(options.Keep, "--keep");
        Features = [.. candidates.Where(column => column != Label)];
        if (Label is null)
        {
            Features = WithoutAnswers(notices);
        }

        LabelKind = options.Task
            ?? (
                Numeric.Any(column => column == Label) ? LabelKind.Number
                : Categorical.Any(column => column == Label) ? LabelKind.Classes
                : LabelKind.FromValues
            );
    }

    public int? Label { get; }

    /// <summary>Why that column is the label, unless the user named it.</summary>
    public string? LabelReason { get; }

    /// <summary>Whether the label is only the last column.</summary>
    public bool IsLabelByPlace { get; private set; }

    public LabelKind LabelKind { get; }

    public int? Group { get; }

    public int? Id { get; }

    public int? Weight { get; }

    public int? Time { get; }

    /// <summary>The columns that may become features.</summary>
    public int[] Features { get; }

    public int[] Kept { get; }

    public int[] Categorical { get; }

    public int[] Numeric { get; }

    public int[] Text { get; }

    private int[] IfLabel(int? column) => column is { } known && known == Label ? [known] : [];

    /// <summary>A column that is called a label most likely says which rows are anomalies.</summary>
    private int[] WithoutAnswers(INotices notices)
    {
        int[] answers =
        [
            .. Features
                .Except([.. Categorical, .. Numeric])
                .Where(column => LabelNames[0].Equals(_reader.ColumnNames[column], StringComparison.OrdinalIgnoreCase)),
        ];
        foreach (int column in answers)
        {
            notices.Note(
                $"{_reader.Name}: column {Wording.Quote(_reader.ColumnNames[column])} is left out, since anomalies are found without a label. Pass --categorical {column + 1} or --numeric {column + 1} to keep it."
            );
        }

        return Features.Length > answers.Length
            ? [.. Features.Except(answers)]
            : throw new BadDataException($"{_reader.Name}: no column is left to compare the rows in. Check --ignore and --id.");
    }

    private (int Column, string? Reason) GuessLabel(int[] candidates)
    {
        if (candidates.Length == 0)
        {
            throw new BadUsageException($"--ignore leaves no column of {_reader.Name}.");
        }

        if (_reader.DeclaredLabel is { } output && candidates.Contains(output))
        {
            return (output, "the declared output");
        }

        int named = LabelNames
            .SelectMany(name =>
                candidates.Where(column => name.Equals(_reader.ColumnNames[column], StringComparison.OrdinalIgnoreCase))
            )
            .FirstOrDefault(-1);
        IsLabelByPlace = named < 0;
        return IsLabelByPlace ? (candidates[^1], "the last column; --label picks another") : (named, "by its name");
    }

    private void RefuseBoth(IEnumerable<int> columns, string flags)
    {
        if (columns.FirstOrDefault(-1) is >= 0 and int column)
        {
            throw new BadUsageException(
                $"Column {Wording.Quote(_reader.ColumnNames[column])} is given to both {flags}. Remove it from one."
            );
        }
    }
}

/// <summary>What a file's columns are for. Columns are given by name or number; whatever is null is guessed.</summary>
internal sealed record ColumnOptions
{
    /// <summary>False for an anomaly detector.</summary>
    public bool HasLabel { get; init; } = true;

    /// <summary>The columns to show beside each row.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    public string? Label { get; init; }

    public string? Group { get; init; }

    public string? Id { get; init; }

    public string? Weight { get; init; }

    /// <summary>The column that puts the rows in order. It is a feature too, unless it is ignored.</summary>
    public string? Time { get; init; }

    public IReadOnlyList<string> Ignore { get; init; } = [];

    public IReadOnlyList<string> Categorical { get; init; } = [];

    public IReadOnlyList<string> Numeric { get; init; } = [];

    public IReadOnlyList<string> Text { get; init; } = [];

    /// <summary>Whether a trainer that learns from words will get the table.</summary>
    public bool KeepsWords { get; init; }

    public LabelKind? Task { get; init; }

    /// <summary>Set when one command line serves several files, which need not all have the listed columns.</summary>
    public bool ListsMayNameAbsentColumns { get; init; }
}
