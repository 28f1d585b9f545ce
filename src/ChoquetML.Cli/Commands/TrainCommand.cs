namespace ChoquetML.Cli.Commands;

internal sealed class TrainCommand : ToolCommand
{
    private readonly Argument<string> _data = DataFlags.DataArgument();
    private readonly OutputOption _model = new("--model", "The zip file to write. It contains the training rows.")
    {
        Required = true,
    };
    private readonly Option<string?> _time = Flag.Text(
        "--time",
        "COL",
        "The feature of dates or numbers that says when each row arose. [default: the dates and years that the model leans on]"
    );
    private readonly DataFlags _dataFlags = new(offersAnomaly: true);
    private readonly ModelFlags _modelFlags = new();
    private readonly ThresholdFlags _thresholdFlags = new();

    public TrainCommand()
        : base("train", "Train a model on a table, and save it as an ML.NET zip.") =>
        Accept(
            [_data],
            [
                _model,
                _time,
                .. _thresholdFlags.Options,
                .. _modelFlags.OptionsForOne,
                _modelFlags.FalseAlarms,
                .. _dataFlags.Options,
            ]
        );

    public override IReadOnlyList<string> Examples =>
        [
            "train flowers.csv --model flowers.zip",
            "train patients.xlsx --model patients.zip --label diagnosis --ignore id --threshold 0.1",
            "train flowers.csv --model flowers.zip --distance choquet",
            "train orders.csv --model orders.zip --task anomaly --id order",
        ];

    protected override void Run(Invocation call)
    {
        bool isDetector = _dataFlags.WantsAnomalies(call);
        call.Refuse("without --task anomaly", isDetector ? [] : [_modelFlags.FalseAlarms]);
        call.Refuse("with --task anomaly", isDetector ? [_time] : []);
        var (path, terminal) = (call.Get(_model)!, call.Terminal);
        var settings = isDetector ? _modelFlags.ReadDetector(call) : _modelFlags.ReadOne(call);
        OutputFile.Check(path, _model.Name, call.Get(_data));
        var table = isDetector
            ? _dataFlags.LoadWithoutLabel(call, call.Get(_data), keep: [])
            : _dataFlags.Load(call, call.Get(_data), keepsWords: settings.IsAuto, time: call.Get(_time));
        if (table.Times is { IsFeature: false, Name: var unseen })
        {
            throw new BadUsageException(
                $"--time needs a feature, so that the model sees how late a row is, but {Phrase.Quote(unseen)} is left out. Keep it with --numeric, and out of --ignore."
            );
        }

        settings = _thresholdFlags.Apply(call, settings, table);
        _modelFlags.TellOfTrainer(call);
        var trained = terminal.WithProgress("Training", bar =>
        {
            var fitted = Training.Fit(table, settings, bar, call.Cancellation);
            bar.Report("Saving", 1);
            OutputFile.Write(path, stream => ModelFile.Save(fitted, stream), call.Cancellation);
            return fitted;
        });

        terminal.Warn(trained.Warnings);
        terminal.NoteApproximations(trained.Approximations);
        call.Show(
            () => TableFacts.ToJson(table).With(new() { ["model"] = path }).With(ModelFacts.ToJson(trained)),
            ModelFacts.Saved(path, trained, ModelFacts.Choices(trained.Parameters.Choices))
        );
    }
}
