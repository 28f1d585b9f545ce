using System.CommandLine;
using ChoquetML.Cli.Commands.Flags;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Reports;
using ChoquetML.Cli.Reports.Files;

namespace ChoquetML.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private const int RowsPerBlock = 8192;

    private readonly Argument<string> modelPath = Flag.Model();
    private readonly Argument<string> data = DataFlags.DataArgument();
    private readonly OutputOption output = new("--output", "Write the predictions to a file instead of standard output.");
    private readonly Option<bool> neighbors = new("--neighbors")
    {
        Description = "Also list the training rows that voted, and their distances.",
    };
    private readonly Option<int?> threads = Flag.Threads();
    private readonly FileFlags fileFlags = new();

    public PredictCommand()
        : base("predict", "Predict each row of a table, as CSV or JSON. Columns are matched by name.") =>
        Accept([modelPath, data], [output, neighbors, threads, .. fileFlags.Options]);

    public override IReadOnlyList<string> Examples =>
        [
            "predict flowers.zip new-flowers.csv",
            "predict flowers.zip new-flowers.csv --neighbors --format json --output predictions.json",
        ];

    protected override void Run(Invocation call)
    {
        string? path = call.Terminal.IsOutputTaken ? null : call.Get(output);
        OutputFile.Check(path, output.Name, call.Get(modelPath), call.Get(data));
        var model = ModelFile.Load(call.Get(modelPath));
        model = call.Get(threads) is { } count ? model with { Knn = model.Knn.WithNumberOfThreads(count) } : model;
        call.Terminal.WarnOfApproximations(model.Approximations);
        using var reader = fileFlags.Open(call, call.Get(data), model.Inputs.File.FeatureNames);
        if (path is null)
        {
            Predict(call, model, reader, call.Terminal.Output);
            return;
        }

        long rows = 0;
        OutputFile.Write(
            path,
            stream =>
            {
                using var text = Terminal.WriterTo(stream);
                rows = Predict(call, model, reader, text);
            },
            call.Cancellation
        );
        call.Terminal.Note($"wrote {Wording.Count(rows, "prediction")} to {path}.");
    }

    private long Predict(Invocation call, TrainedModel model, TableReader reader, TextWriter text) =>
        call.Terminal.WithProgress(
            "Predicting",
            bar =>
            {
                bool withNeighbors = call.Get(neighbors);
                using PredictionWriter writer = call.WantsJson
                    ? new JsonPredictionWriter(text, model)
                    : new CsvPredictionWriter(text, model, withNeighbors);
                long rows = 0,
                    unusable = 0,
                    firstUnusable = 0;
                var missing = new MissingCounts(reader.Name);
                double shareBefore = 0;
                foreach (var block in new QueryReader(reader, model.Inputs.File, withLabel: false).ReadBlocks(RowsPerBlock))
                {
                    missing.Add(block);
                    double share = reader.ShareRead,
                        step = (share - shareBefore) / block.RowCount;
                    foreach (
                        var (done, prediction) in model.Predict(block, block.AllRows(), call.Cancellation, withNeighbors).Index()
                    )
                    {
                        writer.Write(++rows, prediction);
                        firstUnusable = !prediction.IsUsable && unusable++ == 0 ? rows : firstUnusable;
                        bar.Report(shareBefore + (step * done));
                    }

                    writer.Flush();
                    shareBefore = share;
                }

                writer.Finish();
                missing.Tell(call.Terminal);
                if (rows == 0 || unusable > 0)
                {
                    call.Terminal.Warn(
                        rows == 0
                            ? $"{reader.Name} has a header but no data rows."
                            : $"{reader.Name}: {Wording.Count(unusable, "row")} got no prediction, starting with data row {firstUnusable}: every value is missing, or one is infinite."
                    );
                }

                return rows;
            },
            jobPrints: text == call.Terminal.Output
        );
}
