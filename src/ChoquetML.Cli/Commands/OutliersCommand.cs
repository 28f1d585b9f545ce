using ChoquetML.Cli.Reports.Anomalies;

namespace ChoquetML.Cli.Commands;

internal sealed class OutliersCommand : ToolCommand
{
    private const int DefaultTop = 20;
    private const int MostTop = 10_000;

    private readonly Argument<string> _data = DataFlags.DataArgument();
    private readonly Option<int?> _top = Flag.Whole(
        "--top",
        "How many rows to list and explain. Without it, JSON has the score of every row. [default: 20]",
        1,
        MostTop
    );
    private readonly Option<string[]> _keep = Flag.List(
        "--keep",
        "COLS",
        "Columns to show beside each row, by name or number from 1, as in name,3,7-9."
    );
    private readonly Option<string?> _html = Flag.Html();
    private readonly ModelFlags _modelFlags = new();
    private readonly DataFlags _dataFlags = new();

    public OutliersCommand()
        : base("outliers", "Rank a table's rows by how odd they are, and say why. No label is needed.") =>
        Accept([_data], [_top, _keep, _html, .. _modelFlags.OptionsForDetector, .. _dataFlags.OptionsWithoutLabel]);

    public override IReadOnlyList<string> Examples =>
        ["outliers orders.csv", "outliers customers.xlsx --id customer --keep name --html odd.html"];

    protected override void Run(Invocation call)
    {
        var settings = _modelFlags.ReadDetector(call);
        call.CheckOutput(_html, call.Get(_data));
        var table = _dataFlags.LoadWithoutLabel(call, call.Get(_data), call.Get(_keep) ?? []);
        if (table.RowCount == 1)
        {
            throw new BadDataException($"{table.Name} has one data row, and no others to compare it with.");
        }

        var model = call.Terminal.WithProgress("Training", bar => Training.Fit(table, settings, bar, call.Cancellation));
        call.Terminal.Warn(model.Warnings);
        call.Terminal.NoteApproximations(model.Approximations);
        var report = call.Terminal.WithProgress("Ranking", _ =>
        {
            float[] scores = model.Parameters.ScoreTrainingRows(settings.Threads, call.Cancellation);
            return new OutlierReport(table, model, scores, call.Get(_top) ?? DefaultTop, call.Cancellation);
        });
        call.Show(() => report.ToJson(call.Get(_top)), report.ToDocument(), call.Get(_html));
    }
}
