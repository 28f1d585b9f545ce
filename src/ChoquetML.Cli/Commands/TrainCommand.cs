using System.CommandLine;
using ChoquetML.Cli.Commands.Flags;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Reports;
using ChoquetML.Cli.Reports.Files;

namespace ChoquetML.Cli.Commands;

internal sealed class TrainCommand : ToolCommand
{
    private readonly Argument<string> _data = DataFlags.DataArgument();
    private readonly OutputOption _model = new("--model", "The zip file to write. It contains the training rows.")
    {
        Required = true,
    };
    private readonly DataFlags _dataFlags = new();
    private readonly ModelFlags _modelFlags = new();

    public TrainCommand()
        : base("train", "Train a model on a table, and save it as an ML.NET zip.") =>
        Accept([_data], [_model, .. _modelFlags.OptionsForOne, .. _dataFlags.Options]);

    public override IReadOnlyList<string> Examples =>
        [
            "train flowers.csv --model flowers.zip",
            "train patients.xlsx --model patients.zip --label diagnosis --ignore id --auto",
        ];

    protected override void Run(Invocation call)
    {
        var (path, settings, terminal) = (call.Get(_model)!, _modelFlags.ReadOne(call), call.Terminal);
        OutputFile.Check(path, _model.Name, call.Get(_data));
        var table = _dataFlags.Load(call, call.Get(_data), keepsWords: settings.IsAuto);
        ModelAdvice.Tell(terminal, table, settings);
        var trained = terminal.WithProgress("Training", bar =>
        {
            var fitted = Training.Fit(table, table.AllRows(), settings, bar, call.Cancellation);
            bar.Report("Saving", 1);
            OutputFile.Write(path, stream => ModelFile.Save(fitted, stream), call.Cancellation);
            return fitted;
        });

        terminal.Warn(trained.Warnings);
        if (call.WantsJson)
        {
            var result = TableFacts.ToJson(table);
            result["model"] = path;
            terminal.Print(result.With(ModelFacts.ToJson(trained)));
            return;
        }

        terminal.Print($"Saved {path}: {ModelFacts.Describe(trained)}");
        ModelFacts.PrintChoices(terminal, trained.Parameters.Choices, "Chosen in training");
    }
}
