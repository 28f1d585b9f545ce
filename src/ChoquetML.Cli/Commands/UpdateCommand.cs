namespace ChoquetML.Cli.Commands;

internal sealed class UpdateCommand : ToolCommand
{
    private readonly Argument<string> _modelPath = Flag.Model();
    private readonly Argument<string?> _data = Flag.OptionalData("A table of rows to add, with labels if the model has them.");
    private readonly OutputOption _output = new("--model", "The zip file to write. It may be MODEL itself.")
    {
        Required = true,
        Aliases = { "--output" },
    };
    private readonly Option<string[]> _remove = Flag.List(
        "--remove",
        "ROWS",
        "Training rows to take out, counted from 1, as in 3,7-9. The others keep their numbers."
    );
    private readonly Option<string[]> _removeIds = Flag.List(
        "--remove-id",
        "IDS",
        "Ids whose training rows to take out, as in A17,B4. Rows of DATA with these ids replace them."
    );
    private readonly Option<string?> _id = Flag.Text("--id", "COL", "The id column of DATA. [default: that of training]");
    private readonly Option<string?> _label = Flag.Text(
        "--label",
        "COL",
        "The label column of DATA. [default: that of training]"
    );
    private readonly Option<string?> _group = Flag.Text(
        "--group",
        "COL",
        "The column of DATA whose equal values mark rows that belong together, if training had one."
    );
    private readonly Option<int?> _threads = Flag.Threads();
    private readonly FileFlags _fileFlags = new();

    public UpdateCommand()
        : base("update", "Add rows to a model or take rows out, and fit it again.") =>
        Accept([_modelPath, _data], [_output, _remove, _removeIds, _label, _group, _id, _threads, .. _fileFlags.Options]);

    public override IReadOnlyList<string> Examples =>
        [
            "update flowers.zip more-flowers.csv --model flowers.zip",
            "update patients.zip --remove 17,40-42 --model patients-2.zip",
        ];

    protected override void Run(Invocation call)
    {
        string path = call.Get(_output)!;
        if (call.Get(_data) is null)
        {
            call.Refuse("without DATA", _label, _group, _id);
            if (!call.Has(_remove) && !call.Has(_removeIds))
            {
                throw new BadUsageException(
                    "There is nothing to change. Name a table of rows to add, or pass --remove or --remove-id."
                );
            }
        }

        OutputFile.Check(path, _output.Name, call.Get(_data));
        using var turn = OutputFile.Lock(path);
        var model = ModelFile.Load(call.Get(_modelPath));
        var removed = RowList.Find(call.Get(_remove) ?? [], model.Parameters.TrainingRows, _remove.Name);
        removed.UnionWith(IdList.Find(call.Get(_removeIds) ?? [], model.Parameters, _removeIds.Name));
        var added = call.Get(_data) is { } file ? Read(call, model, file) : null;
        if (added is null && removed.Count == model.Parameters.NumberOfTrainingRows)
        {
            var option = call.Has(_remove) ? _remove : _removeIds;
            throw new BadDataException($"{option.Name} names every training row. Keep at least one.");
        }

        var updated = call.Terminal.WithProgress("Updating", _ =>
        {
            var changed = ModelFile.Change(model, loaded =>
            {
                loaded = loaded with { Knn = loaded.Knn.WithNumberOfThreads(call.Get(_threads) ?? Environment.ProcessorCount) };
                loaded = added is null
                    ? loaded
                    : Training.AddRows(loaded, added.Rows, added.Ids, added.Weights, call.Cancellation);
                return loaded.Knn.WithoutRows(removed);
            });
            OutputFile.Write(path, stream => ModelFile.Save(changed, stream), call.Cancellation, source: call.Get(_modelPath));
            return changed;
        });
        call.Terminal.Warn(FitWarnings.Describe(updated.Parameters.Warnings.Except(model.Parameters.Warnings)));
        call.Terminal.NoteApproximations(updated.Approximations.Except(model.Approximations));
        var report = new UpdateReport(path, model, updated);
        call.Show(report.ToJson, report.ToDocument());
    }

    /// <summary>The column that a model knows by a name, which its featurizer may have changed so as not to hide it.</summary>
    private static ColumnSource? FindSaved(Table table, string saved)
    {
        const string Output = TableFeaturizingEstimator.Options.DefaultOutput;
        string[] names = [.. table.Columns.Select(column => RowRoles.Unhidden(column.Name, Output))];
        return CellText.Find(names, saved) is >= 0 and int column ? new(table.Schema[column]) : null;
    }

    private static double[]? WeightsOf(Invocation call, Dataset rows, TrainedModel model)
    {
        string? saved = model.Parameters.Contents.Origin.Weight;
        var source = saved is null ? null : FindSaved(rows.Table, saved);
        if (saved is not null && source is null)
        {
            call.Terminal.Note(
                $"{rows.Name} has no column {Phrase.Quote(saved)}, so each of its rows gets the mean weight of training."
            );
        }

        return source is null ? null : rows.WeightsIn(source);
    }

    private AddedRows Read(Invocation call, TrainedModel model, string path)
    {
        call.Refuse("on an anomaly detector", model.IsDetector ? [_label, _group] : []);
        if (call.Has(_id))
        {
            IdList.RequireIds(model.Parameters, _id.Name);
        }

        using var reader = _fileFlags.Open(call, path, model.Schema);
        var table = reader.ReadTable();
        ColumnSource? Named(Option<string?> option) =>
            call.Get(option) is { } name ? new(table.Schema[ColumnLists.FindOne(reader, name, option.Name)]) : null;
        const string Unknown = "The model was saved by a program, so its label column is not known. Name it with --label.";
        var label = model.IsDetector
            ? null
            : model.LabelEncoderFor(Named(_label)?.Column!.Value.Name) ?? throw new BadUsageException(Unknown);
        var schema = model.Schema with { Label = label };
        var groups = new ColumnMatch(schema, table.Schema)[model.Parameters.Contents.Origin.Group];
        var file = new LaterFile(schema, call.Terminal, model.IsDetector) { AreCategoriesLearned = model.KnowsColumns };
        var rows = file.Labelled(table, isTest: false, Named(_label), Named(_group) ?? groups);
        if (rows.LabelledRows() is [])
        {
            throw new BadDataException($"{reader.Name} has no rows {(model.IsDetector ? "" : "with a label ")}to add.");
        }

        BadDataException Lacks(string column) =>
            new($"{reader.Name} lacks the id column {Phrase.Quote(column)}. Add it, or name another with {_id.Name}.");
        var ids = model.Parameters.IdColumnName is { } saved ? Named(_id) ?? FindSaved(table, saved) ?? throw Lacks(saved) : null;
        return new(rows, ids is null ? null : Dataset.TextsOf(table, ids), WeightsOf(call, rows, model));
    }

    private sealed record AddedRows(Dataset Rows, string[]? Ids, double[]? Weights);
}

/// <summary>Training rows as a user lists them: numbers from 1, and ranges.</summary>
internal static class RowList
{
    /// <summary>The rows of texts such as 3,7-9, from 0. A range takes the known ones; a single number must be known.</summary>
    public static HashSet<int> Find(IEnumerable<string> lists, IReadOnlyList<int> known, string flag)
    {
        int[] sorted = [.. known];
        int PlaceOf(int row) => Array.BinarySearch(sorted, row) is var found && found >= 0 ? found : ~found;
        var rows = new HashSet<int>();
        foreach (string item in lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)))
        {
            var (first, last) = Parse(item, flag);
            int[] inside = sorted[PlaceOf(first - 1)..PlaceOf(last)];
            if (inside.Length == 0)
            {
                throw new BadDataException(
                    $"The model has no training row {item}: it was skipped or removed, or never there. Its rows run from {sorted[0] + 1} to {sorted[^1] + 1}, as 'predict --neighbors' numbers them."
                );
            }

            rows.UnionWith(inside);
        }

        return rows;
    }

    private static (int First, int Last) Parse(string item, string flag)
    {
        int[] ends = Array.ConvertAll(item.Split('-'), end =>
            int.TryParse(end.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0
        );
        return ends.Length <= 2 && ends[0] >= 1 && ends[^1] >= ends[0]
            ? (ends[0], ends[^1])
            : throw new BadUsageException($"{flag} takes row numbers from 1 and ranges, as in 3,7-9, not {Phrase.Quote(item)}.");
    }
}

/// <summary>Training rows as a user lists them by their ids.</summary>
internal static class IdList
{
    /// <summary>The rows that texts such as A17,B4 name, from 0. A text that is an id as it stands is not split.</summary>
    public static HashSet<int> Find(string[] lists, ChoquetKnnModelParameters model, string flag)
    {
        if (lists.Length == 0)
        {
            return [];
        }

        RequireIds(model, flag);
        var rowsById = model.TrainingRows.ToLookup(model.IdOf);
        IEnumerable<int> RowsOf(string id) =>
            rowsById.Contains(id)
                ? rowsById[id]
                : throw new BadDataException(
                    $"The model has no row with the id {Phrase.Quote(id)}. Write it exactly as 'predict --neighbors' does, with its capitals and leading zeros."
                );

        var ids = lists.SelectMany(list => rowsById.Contains(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries));
        return [.. ids.SelectMany(RowsOf)];
    }

    public static void RequireIds(ChoquetKnnModelParameters model, string flag)
    {
        if (model.IdColumnName is null)
        {
            throw new BadUsageException($"{flag} is for a model that keeps ids, and this one has none. Train it with --id COL.");
        }
    }
}
