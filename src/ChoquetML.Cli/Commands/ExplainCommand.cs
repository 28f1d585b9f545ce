using ChoquetML.Cli.Reports.Anomalies;
using ChoquetML.Cli.Reports.Explanations;

namespace ChoquetML.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private const double DefaultShare = 0.9;

    private readonly Argument<string> _modelPath = Flag.Model();
    private readonly Argument<string?> _data = Flag.OptionalData("The table with the row to explain.");
    private readonly Option<int?> _row = Flag.Whole("--row", "The data row of DATA to explain, counted from 1.", 1);
    private readonly Option<double?> _share = Flag.Share(
        "--share",
        "The share of the measure that the smallest feature set must keep. [default: 0.9]"
    );
    private readonly Option<string?> _html = Flag.Html();
    private readonly FileFlags _fileFlags = new();

    public ExplainCommand()
        : base("explain", "Show which features a model relies on, and why one prediction is what it is.") =>
        Accept([_modelPath, _data], [_row, _share, _html, .. _fileFlags.Options]);

    public override IReadOnlyList<string> Examples =>
        ["explain flowers.zip", "explain flowers.zip new-flowers.csv --row 12 --html why.html"];

    protected override void Run(Invocation call)
    {
        string? path = call.Get(_data);
        if (path is null == call.Has(_row))
        {
            throw new BadUsageException(
                "DATA and --row go together, as in 'choquet explain model.zip data.csv --row 1'. Leave both out to explain only the model."
            );
        }

        call.CheckOutput(_html, call.Get(_modelPath), path);
        var model = ModelFile.Load(call.Get(_modelPath));
        call.Terminal.NoteApproximations(model.Approximations);
        if (model.IsDetector)
        {
            ExplainDetector(call, model, path);
            return;
        }

        var (report, document) = call.Terminal.WithProgress("Explaining", _ =>
        {
            var words = new RowWords(model, path is null ? null : ExplainRow(call, model, path, call.Get(_row)!.Value));
            var explanation = model.Parameters.Explain(call.Get(_share) ?? DefaultShare, call.Cancellation);
            var made = new ModelReport(Path.GetFileName(call.Get(_modelPath)), words, explanation);
            return (made, made.ToDocument());
        });
        call.Show(report.ToJson, document, call.Get(_html));
    }

    private void ExplainDetector(Invocation call, TrainedModel model, string? path)
    {
        call.Refuse("on an anomaly detector", _share);
        var row = path is null ? null : ExplainRow(call, model, path, call.Get(_row)!.Value);
        if (row?.Prediction.EqualRows is [int equal, ..])
        {
            call.Terminal.Note(
                $"the row equals training row {Wording.Row(equal, model.Parameters.IdOf(equal))}, which lowers its score. 'choquet outliers' judges each row of a table without itself."
            );
        }

        var report = new DetectorReport(Path.GetFileName(call.Get(_modelPath)), new RowWords(model, row));
        call.Show(report.ToJson, report.ToDocument(), call.Get(_html));
    }

    private ExplainedRow ExplainRow(Invocation call, TrainedModel model, string path, int number)
    {
        using var reader = _fileFlags.Open(call, path, model.Schema, isToPredict: true);
        var file = new LaterFile(model.Schema, call.Terminal, model.IsDetector);
        int before = 0;
        foreach (var block in reader.ReadTables())
        {
            if (number - before > block.RowCount)
            {
                before += block.RowCount;
                continue;
            }

            int place = number - before - 1;
            var row = block.Take([place]);
            file.Check(row);
            return model.WithOutputs().Predict(row, call.Cancellation).Single().IsUsable
                ? new ExplainedRow(number, row, model.Explain(row).Single())
                : throw new BadDataException(
                    $"{reader.Name}: data row {number} has no prediction to explain: every value is missing, or one is infinite."
                );
        }

        throw new BadDataException(
            $"{reader.Name} has {Phrase.Count(before, "data row")}, so there is no row {number}. --row counts from 1, below the header."
        );
    }
}
