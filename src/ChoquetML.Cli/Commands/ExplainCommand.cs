using System.CommandLine;
using ChoquetML.Cli.Commands.Flags;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Reports;
using ChoquetML.Cli.Reports.Explanations;
using ChoquetML.Cli.Reports.Files;
using ChoquetML.Cli.Reports.Html;

namespace ChoquetML.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private const double DefaultShare = 0.9;
    private const int RowsPerBlock = 4096;

    private readonly Argument<string> modelPath = Flag.Model();
    private readonly Argument<string?> data = new("DATA")
    {
        Description = "The table with the row to explain.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<int?> row = Flag.Whole("--row", "The data row of DATA to explain, counted from 1.", 1);
    private readonly Option<double?> share = Flag.Share(
        "--share",
        "The share of the measure that the smallest feature set must keep. [default: 0.9]"
    );
    private readonly Option<string?> html = Flag.Html();
    private readonly FileFlags fileFlags = new();

    public ExplainCommand()
        : base("explain", "Show which features a model relies on, and why one prediction is what it is.") =>
        Accept([modelPath, data], [row, share, html, .. fileFlags.Options]);

    public override IReadOnlyList<string> Examples =>
        ["explain flowers.zip", "explain flowers.zip new-flowers.csv --row 12 --html why.html"];

    protected override void Run(Invocation call)
    {
        string? path = call.Get(data);
        if (path is null == call.Has(row))
        {
            throw new BadUsageException(
                "DATA and --row go together, as in 'choquet explain model.zip data.csv --row 1'. Leave both out to explain only the model."
            );
        }

        OutputFile.Check(call.Get(html), html.Name, call.Get(modelPath), path);
        var model = ModelFile.Load(call.Get(modelPath));
        call.Terminal.WarnOfApproximations(model.Approximations);
        var explanation = call.Terminal.WithProgress("Explaining", _ =>
        {
            var explainedRow = path is null ? null : ExplainRow(call, model, path, call.Get(row)!.Value);
            return new Explanation(
                Path.GetFileName(call.Get(modelPath)),
                model,
                model.Parameters.Explain(call.Get(share) ?? DefaultShare, call.Cancellation),
                explainedRow
            ).Measured();
        });

        if (call.Get(html) is { } page)
        {
            Page.Save(call.Terminal, page, ExplanationPage.Of(explanation), call.Cancellation);
        }

        call.Print(() => ExplanationJson.Of(explanation), terminal => ExplanationText.Print(terminal, explanation));
    }

    private ExplainedRow ExplainRow(Invocation call, TrainedModel model, string path, int number)
    {
        using var reader = fileFlags.Open(call, path, model.Inputs.File.FeatureNames);
        int before = 0;
        foreach (var block in new QueryReader(reader, model.Inputs.File).ReadBlocks(Math.Min(number, RowsPerBlock)))
        {
            if (number - before > block.RowCount)
            {
                before += block.RowCount;
                continue;
            }

            int place = number - before - 1;
            return model.Predict(block, [place], call.Cancellation).Single().IsUsable
                ? new ExplainedRow(
                    number,
                    block,
                    place,
                    model.Parameters.ExplainPrediction(model.VectorsOf(block, [place]).Single())
                )
                : throw new BadDataException(
                    $"{reader.Name}: data row {number} has no prediction to explain: every value is missing, or one is infinite."
                );
        }

        throw new BadDataException(
            $"{reader.Name} has {Wording.Count(before, "data row")}, so there is no row {number}. --row counts from 1, below the header."
        );
    }
}
