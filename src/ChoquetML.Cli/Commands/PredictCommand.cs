using ChoquetML.Cli.Reports.Predictions;

namespace ChoquetML.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private readonly Argument<string> _modelPath = Flag.Model();
    private readonly Argument<string> _data = DataFlags.DataArgument();
    private readonly OutputOption _output = new("--output", "Write the predictions to a file instead of standard output.");
    private readonly Option<string[]> _keep = Flag.List(
        "--keep",
        "COLS",
        "Columns of DATA to copy beside each prediction, by name or number from 1, as in id,3,7-9."
    );
    private readonly Option<bool> _neighbors = new("--neighbors")
    {
        Description = "Also list the training rows that voted, and their distances.",
    };
    private readonly CoverageFlags _coverageFlags = new(
        "Also give an interval, or a set of classes, that holds the label with this chance, and the novelty."
    );
    private readonly ThresholdFlags _thresholdFlags = new();
    private readonly Option<bool> _novelty = new("--novelty")
    {
        Description = "Also say how strange each row is, from 0 to 1. About 5% of ordinary rows are above 0.95.",
    };
    private readonly Option<int?> _why = Flag.Whole(
        "--why",
        "Also give the N columns that push each prediction most, and by how much.",
        1
    );
    private readonly Option<int?> _threads = Flag.Threads();
    private readonly FileFlags _fileFlags = new();

    public PredictCommand()
        : base("predict", "Predict each row of a table, as CSV or JSON. Columns are matched by name.")
    {
        Option[] decisions = [.. _thresholdFlags.Options, .. _coverageFlags.Options];
        Accept([_modelPath, _data], [_output, _keep, .. decisions, _novelty, _why, _neighbors, _threads, .. _fileFlags.Options]);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "predict flowers.zip new-flowers.csv",
            "predict churn.zip customers.xlsx --keep id,name --output at-risk.csv",
            "predict churn.zip customers.csv --keep id --threshold 0.2 --why 3",
            "predict houses.zip for-sale.csv --coverage 0.9",
            "predict flowers.zip new-flowers.csv --neighbors --format json --output predictions.json",
        ];

    protected override void Run(Invocation call)
    {
        var (coverage, eachClass) = _coverageFlags.Read(call);
        int reasons = call.Get(_why) ?? 0;
        string? path = call.Terminal.IsOutputTaken ? null : call.Get(_output);
        OutputFile.Check(path, _output.Name, call.Get(_modelPath), call.Get(_data));
        var model = ModelFile.Load(call.Get(_modelPath));
        call.Refuse("on an anomaly detector, whose reasons 'choquet explain --row' gives", model.IsDetector ? [_why] : []);
        call.Refuse("on an anomaly detector", model.IsDetector ? _coverageFlags.Options : []);
        _coverageFlags.CheckTask(call, model.Parameters.IsRegression);
        var knn = _thresholdFlags.Apply(call, model.Knn).WithNumberOfThreads(call.Get(_threads) ?? model.Knn.Settings.Threads);
        model = (model with { Knn = knn }).WithOutputs(
            call.Get(_neighbors),
            coverage,
            eachClass,
            novelty: call.Get(_novelty) || coverage is not null,
            pushes: reasons > 0,
            probabilities: call.WantsJson || model.Parameters.FavorsRareClasses
        );
        call.Terminal.NoteApproximations(model.Approximations);
        if (ModelFacts.DescribeThreshold(model) is { } rule)
        {
            call.Terminal.Note($"{rule}.");
        }

        using var reader = _fileFlags.Open(call, call.Get(_data), model.Schema, isToPredict: true);
        int[] kept = ColumnLists.FindAll(reader, call.Get(_keep) ?? [], _keep.Name);
        if (path is null)
        {
            WriteTo(call.Terminal.Output, call.Terminal.OutputIsScreen);
            return;
        }

        (call.WantsJson ? OutputFormat.Json : OutputFormat.Csv).NoteIfMisnamed(call.Terminal, path);
        long rows = 0;
        void Save(Stream stream)
        {
            using var text = Terminal.WriterTo(stream);
            rows = WriteTo(text, isScreen: false);
        }

        OutputFile.Write(path, Save, call.Cancellation);
        call.Terminal.Note($"wrote {Phrase.Count(rows, "prediction")} to {path}.");

        long WriteTo(TextWriter text, bool isScreen)
        {
            string[] keptNames = Array.ConvertAll(kept, column => reader.ColumnNames[column]);
            using PredictionWriter writer = call.WantsJson
                ? new JsonPredictionWriter(text, model, keptNames, reasons)
                : new CsvPredictionWriter(text, model, keptNames, reasons, call.Terminal) { IsOnScreen = isScreen };
            return call.Terminal.WithProgress("Predicting", bar => Predict(call, model, reader, kept, writer, bar), isScreen);
        }
    }

    private static long Predict(
        Invocation call,
        TrainedModel model,
        TableReader reader,
        int[] kept,
        PredictionWriter writer,
        ProgressBar bar
    )
    {
        var counts = new PredictionCounts(reader.Name);
        var file = new LaterFile(model.Schema, call.Terminal, model.IsDetector);

        // An anomaly detector says so of each row.
        var drift = model.IsDetector ? null : new BatchCheck(model.Parameters.Contents);
        double shareBefore = 0;
        foreach (var block in reader.ReadTables())
        {
            file.Check(block);
            string[][] cells = Dataset.CellsOf(block, kept);
            double share = reader.ShareRead;
            foreach (var (place, prediction) in model.Predict(block, call.Cancellation).Index())
            {
                counts.Add(prediction);
                writer.Write(counts.Rows, cells[place], prediction);
                bar.Report(double.Lerp(shareBefore, share, place / (double)block.RowCount));
            }

            writer.Flush();
            drift?.Add(model.Featurize(block), model.Knn.FeatureColumnName);
            shareBefore = share;
        }

        writer.Finish();
        file.TellOfMissingValues();
        counts.Tell(call.Terminal);
        call.Terminal.Warn(new DriftReport(reader.Name, drift?.Run()).Warnings());
        return counts.Rows;
    }
}
