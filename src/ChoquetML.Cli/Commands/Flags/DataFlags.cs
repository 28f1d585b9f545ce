using System.CommandLine;
using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options of the commands that learn from a file: what its columns are for, and how it is written.</summary>
internal sealed class DataFlags
{
    private readonly Option<string?> label = Flag.Text(
        "--label",
        "NAME_OR_NUMBER",
        "The column to predict. [default: one called label, class or target, else the last]"
    );
    private readonly Option<string?> group = Flag.Text(
        "--group",
        "COL",
        "A column that says which rows belong together, such as a patient's id. It is no feature, and no fold splits a group."
    );
    private readonly Option<string[]> ignore = Flag.List(
        "--ignore",
        "COLS",
        "Columns to leave out, by name or number from 1, as in id,3,7-9."
    );
    private readonly Option<string[]> categorical = Flag.List(
        "--categorical",
        "COLS",
        "Columns to read as categories even if they hold numbers."
    );
    private readonly Option<string[]> numeric = Flag.List(
        "--numeric",
        "COLS",
        "Columns to use as numbers even if they look like a running index, an id or a date."
    );
    private readonly Option<LearningTask?> task = Flag.Choice(
        "--task",
        "[default: classification, unless the label is a number with many values]",
        ("classification", LearningTask.Classification),
        ("regression", LearningTask.Regression)
    );

    public FileFlags File { get; } = new();

    public IEnumerable<Option> Options => [label, group, ignore, categorical, numeric, task, .. File.Options];

    public static Argument<string> DataArgument() =>
        new("DATA")
        {
            Description = "A table: CSV, TSV, Excel, JSON, Parquet, ARFF, LIBSVM, or one of them in a zip; - is standard input.",
        };

    public Table Load(Invocation call, string path, bool isOneOfSeveral = false)
    {
        var columns = new ColumnOptions
        {
            Label = call.Get(label),
            Group = call.Get(group),
            Ignore = call.Get(ignore) ?? [],
            Categorical = call.Get(categorical) ?? [],
            Numeric = call.Get(numeric) ?? [],
            Task = call.Get(task),
            ListsMayNameAbsentColumns = isOneOfSeveral,
        };
        using var reader = File.Open(call, path);
        return call.Terminal.WithProgress($"Reading {reader.Name}", bar =>
            TableLoader.Load(reader, columns, bar.Report, call.Cancellation)
        );
    }
}
