namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options of the commands that learn from a file: what its columns are for, and how it is written.</summary>
internal sealed class DataFlags(bool offersAnomaly = false)
{
    private readonly Option<string?> _label = Flag.Text(
        "--label",
        "NAME_OR_NUMBER",
        "The column to predict. [default: one called label, class or target, else the last]"
    );
    private readonly Option<string?> _group = Flag.Text(
        "--group",
        "COL",
        "A column that says which rows belong together, such as a patient's id. It is no feature, and no fold splits a group."
    );
    private readonly Option<string?> _id = Flag.Text(
        "--id",
        "COL",
        "A column that names each row. It is no feature; the model keeps it, and shows it with neighbours and warnings."
    );
    private readonly Option<string?> _weight = Flag.Text(
        "--weight",
        "COL",
        "A column that says how much each row counts in training. It is no feature, and 0 leaves a row out."
    );
    private readonly Option<string[]> _ignore = Flag.List(
        "--ignore",
        "COLS",
        "Columns to leave out, by name or number from 1, as in id,3,7-9."
    );
    private readonly Option<string[]> _categorical = Flag.List(
        "--categorical",
        "COLS",
        "Columns to read as categories even if they hold numbers."
    );
    private readonly Option<string[]> _numeric = Flag.List(
        "--numeric",
        "COLS",
        "Columns to use as numbers even if they look like a running index, an id or a date."
    );
    private readonly Option<string[]> _text = Flag.List(
        "--text",
        "COLS",
        "Columns whose words Auto is to learn from, even if they look like ids or a few categories."
    );
    private readonly Option<TaskChoice?> _task = Flag.Choice<TaskChoice>(
        "--task",
        $"{(offersAnomaly ? "anomaly needs no label. " : "")}[default: classification, unless the label is a number with many values]",
        [
            ("classification", TaskChoice.Classification),
            ("regression", TaskChoice.Regression),
            .. offersAnomaly ? new[] { ("anomaly", TaskChoice.Anomaly) } : [],
        ]
    );

    private enum TaskChoice
    {
        Classification,
        Regression,
        Anomaly,
    }

    public Option<string?> Label => _label;

    public FileFlags File { get; } = new();

    public IEnumerable<Option> Options =>
        [_label, _group, _id, _weight, _ignore, _categorical, _numeric, _text, _task, .. File.Options];

    public IEnumerable<Option> OptionsWithoutLabel => [_id, _ignore, _categorical, _numeric, .. File.Options];

    public static Argument<string> DataArgument() =>
        new("DATA")
        {
            Description = "A table: CSV, TSV, Excel, JSON, Parquet, ARFF, LIBSVM, or one of them in a zip; - is standard input.",
        };

    public Dataset Load(Invocation call, string path, bool keepsWords, bool isOneOfSeveral = false, string? time = null) =>
        Load(call, path, ColumnsOf(call) with { Time = time, KeepsWords = keepsWords, IsOneOfSeveral = isOneOfSeveral });

    public bool WantsAnomalies(Invocation call) => call.Get(_task) == TaskChoice.Anomaly;

    public Dataset LoadWithoutLabel(Invocation call, string path, string[] keep)
    {
        const string Reason =
            "on an anomaly detector, which takes no label, groups, weights or free text; --ignore leaves a column out";
        call.Refuse(Reason, _label, _group, _weight, _text);
        return Load(call, path, ColumnsOf(call) with { HasLabel = false, Keep = keep });
    }

    private ColumnOptions ColumnsOf(Invocation call) =>
        new()
        {
            Label = call.Get(_label),
            Group = call.Get(_group),
            Id = call.Get(_id),
            Weight = call.Get(_weight),
            Ignore = call.Get(_ignore) ?? [],
            Categorical = call.Get(_categorical) ?? [],
            Numeric = call.Get(_numeric) ?? [],
            Text = call.Get(_text) ?? [],
            Task = call.Get(_task) switch
            {
                TaskChoice.Classification => LabelKind.Classes,
                TaskChoice.Regression => LabelKind.Number,
                _ => null,
            },
        };

    private Dataset Load(Invocation call, string path, ColumnOptions columns)
    {
        using var reader = File.Open(call, path);
        return call.Terminal.WithProgress($"Reading {reader.Name}", bar =>
            TrainingFile.Load(reader, columns, call.Terminal, bar.Report, call.Cancellation)
        );
    }
}
