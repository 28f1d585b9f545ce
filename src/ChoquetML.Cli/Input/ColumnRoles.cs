namespace ChoquetML.Cli.Input;

/// <summary>What each column of a file is for, as the command line says or its defaults imply.</summary>
internal sealed class ColumnRoles
{
    private static readonly string[] LabelNames = ["label", "class", "target"];

    private readonly TableReader _reader;

    public ColumnRoles(TableReader reader, ColumnOptions options, INotices notices)
    {
        _reader = reader;
        var names = reader.ColumnNames;
        var unknown = options.IsOneOfSeveral ? notices : null;
        string[] FindAll(IEnumerable<string> lists, string flag) =>
            Array.ConvertAll(ColumnLists.FindAll(reader, lists, flag, unknown), column => names[column]);
        string? Find(string? entry, string flag) => entry is null ? null : names[ColumnLists.FindOne(reader, entry, flag)];

        string[] ignored = FindAll(options.Ignore, "--ignore");
        string[] categorical = FindAll(options.Categorical, "--categorical");
        string[] numeric = FindAll(options.Numeric, "--numeric");
        string[] text = FindAll(options.Text, "--text");
        string? group = Find(options.Group, "--group");
        string? id = Find(options.Id, "--id");
        string? weight = Find(options.Weight, "--weight");
        Time = Find(options.Time, "--time");
        string[] candidates = [.. names.Except(ignored).Where(name => name != group && name != id && name != weight)];
        var unused = reader.DeclaredUnused.Select(column => names[column]).Except([.. categorical, .. numeric]);
        string? label = options.HasLabel
            ? Find(options.Label, "--label")
                ?? GuessLabel([.. candidates.Except([.. unused, .. text]).Where(name => name != Time)])
            : null;
        RefuseBoth([label], ignored, "--label and --ignore");
        RefuseBoth([label], [group], "--label and --group");
        RefuseBoth([label], [id], "--label and --id");
        RefuseBoth([label], [weight], "--label and --weight");
        RefuseBoth([weight], [id, group, Time], "--weight and --id, --group or --time");
        RefuseBoth([id], [Time], "--id and --time");
        RefuseBoth([label], text, "--label and --text");
        RefuseBoth([label], [Time], "--label and --time");
        RefuseBoth(categorical, numeric, "--categorical and --numeric");
        RefuseBoth(text, categorical, "--text and --categorical");
        RefuseBoth(text, numeric, "--text and --numeric");
        Kept = ColumnLists.FindAll(reader, options.Keep, "--keep", unknown);
        string[] features = label is null
            ? WithoutAnswers(candidates, [.. categorical, .. numeric], notices)
            : [.. candidates.Except([label])];
        var impliedKind =
            numeric.Any(name => name == label) ? LabelKind.Number
            : categorical.Any(name => name == label) ? LabelKind.Classes
            : LabelKind.FromValues;
        Featurizer = new()
        {
            LabelColumnName = label,
            LabelKind = options.Task ?? impliedKind,
            GroupColumnName = group,
            IdColumnName = id,
            ExampleWeightColumnName = weight,
            IgnoredColumns = [.. names.Where(name => name != label).Except(features)],
            CategoricalColumns = [.. categorical.Intersect(features)],
            TextColumns = [.. text.Intersect(features)],
            NumericColumns = [.. numeric.Intersect(features)],
            KeepWords = options.KeepsWords,
            KeepIdleCycles = options.KeepsWords,
        };
    }

    /// <summary>The roles that <c>FeaturizeTable</c> knows.</summary>
    public TableFeaturizingEstimator.Options Featurizer { get; }

    /// <summary>Why that column is the label, unless the user named it.</summary>
    public string? LabelReason { get; private set; }

    /// <summary>Whether the label is only the last column.</summary>
    public bool IsLabelByPlace { get; private set; }

    public string? Time { get; }

    /// <summary>The columns to show beside each row, from 0.</summary>
    public int[] Kept { get; }

    private static IEnumerable<string> Called(string word, IEnumerable<string> names) =>
        names.Where(name => name.Equals(word, StringComparison.OrdinalIgnoreCase));

    private static void RefuseBoth(IEnumerable<string?> first, IEnumerable<string?> second, string flags)
    {
        if (first.Intersect(second).FirstOrDefault(name => name is not null) is { } both)
        {
            throw new BadUsageException($"Column {Phrase.Quote(both)} is given to both {flags}. Remove it from one.");
        }
    }

    /// <summary>A column that is called a label most likely says which rows are anomalies.</summary>
    private string[] WithoutAnswers(string[] candidates, string[] wanted, INotices notices)
    {
        string[] answers = [.. Called(LabelNames[0], candidates.Except(wanted))];
        foreach (string name in answers)
        {
            int number = _reader.FindColumn(name) + 1;
            notices.Note(
                $"{_reader.Name}: column {Phrase.Quote(name)} is left out, since anomalies are found without a label. Pass --categorical {number} or --numeric {number} to keep it."
            );
        }

        return candidates.Length > answers.Length
            ? [.. candidates.Except(answers)]
            : throw new BadDataException($"{_reader.Name}: no column is left to compare the rows in. Check --ignore and --id.");
    }

    private string GuessLabel(string[] candidates)
    {
        if (_reader.DeclaredLabel is { } output && candidates.Contains(_reader.ColumnNames[output]))
        {
            LabelReason = "the declared output";
            return _reader.ColumnNames[output];
        }

        string? named = LabelNames.SelectMany(word => Called(word, candidates)).FirstOrDefault();
        IsLabelByPlace = named is null;
        LabelReason = IsLabelByPlace ? "the last column; --label picks another" : "by its name";
        return named
            ?? candidates.LastOrDefault()
            ?? throw new BadUsageException($"--ignore leaves no column of {_reader.Name}.");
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
    public bool IsOneOfSeveral { get; init; }
}
