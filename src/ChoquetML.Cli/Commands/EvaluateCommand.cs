using ChoquetML.Cli.Reports.Evaluations;

namespace ChoquetML.Cli.Commands;

internal sealed class EvaluateCommand : ToolCommand
{
    private readonly Argument<string> _data = DataFlags.DataArgument();
    private readonly Option<string?> _test = Flag.Text(
        "--test",
        "FILE",
        "Train on DATA and test on this file, instead of cross-validating."
    );
    private readonly Option<string?> _model = Flag.Text(
        "--model",
        "ZIP",
        "Check this saved model on DATA: the columns that have drifted, and with labels its figures."
    );
    private readonly Option<int?> _folds = Flag.Folds(least: 1);
    private readonly Option<int?> _repeats = Flag.Repeats("How often to cross-validate, each time with other folds.");
    private readonly Option<string?> _time = Flag.Text(
        "--time",
        "COL",
        "Train on earlier rows and test on later ones, by this column of dates or numbers. It stays a feature unless it is ignored."
    );
    private readonly Option<double?> _gap = Flag.Amount(
        "--gap",
        "With --time: stop training this long before each test period, as when labels arrive late. For dates it is in days."
    );
    private readonly CoverageFlags _coverageFlags = new(
        "Also test the intervals or class sets of this coverage: how often they hold the label, and their size."
    );
    private readonly OutputOption _html = Flag.Html();
    private readonly DataFlags _dataFlags = new();
    private readonly ModelFlags _modelFlags = new();
    private readonly ThresholdFlags _thresholdFlags = new(ranksPositive: true);

    public EvaluateCommand()
        : base("evaluate", "Measure how well a model predicts, by cross-validation or on a test file; or check a saved one.")
    {
        Option[] splitting = [_test, _folds, _repeats, _time, _gap];
        Option[] decisions = [.. _thresholdFlags.Options, .. _coverageFlags.Options];
        Accept([_data], [_model, .. splitting, .. decisions, _html, .. _modelFlags.OptionsForOne, .. _dataFlags.Options]);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "evaluate flowers.csv",
            "evaluate churn.csv --threshold 0.2 --html results.html",
            "evaluate next-month.csv --model churn.zip",
            "evaluate flowers.csv --distance choquet --repeats 10",
            "evaluate sales.csv --time date --gap 7 --coverage 0.9",
            "evaluate houses.csv --label price --test new-houses.csv --format json",
        ];

    protected override void Run(Invocation call)
    {
        var (coverage, eachClass) = _coverageFlags.Read(call);
        var settings = _modelFlags.ReadOne(call) with { Coverage = coverage, CoversEachClass = eachClass };
        if (call.Get(_model) is { } saved)
        {
            CheckSaved(call, saved, settings);
            return;
        }

        RefuseClashes(call);
        call.CheckOutput(_html, call.Get(_data), call.Get(_test));
        var table = _dataFlags.Load(call, call.Get(_data), settings.IsAuto, time: call.Get(_time));
        _coverageFlags.CheckTask(call, table.IsRegression);
        settings = _thresholdFlags.Apply(call, settings, table);
        var validation = call.Has(_test) ? null : ReadValidation(call, table, settings);
        var splits = validation?.Splits(table, 0) ?? [ReadTestFile(call, table, call.Get(_test)!)];
        _modelFlags.TellOfTrainer(call);
        List<string> warnings = [.. EvaluationWarnings.OfSplits(splits)];
        call.Terminal.Warn(warnings);

        var evaluation = validation is null
            ? call.Terminal.WithProgress("Training", bar =>
                Evaluation.Of([splits[0]], settings, call.Has(_html), _ => bar, call.Cancellation)
            )
            : call.Terminal.WithProgress("Cross-validating", bar =>
                validation.Run(table, settings, split => bar.Part(split, validation.SplitCount), call.Cancellation)
            );
        var shifts = new ShiftTests(evaluation, splits[0], validation, shifted =>
            call.Terminal.WithProgress("Testing on unlike rows", bar =>
                Evaluation.Of(shifted, settings, isCharted: false, split => bar.Part(split, shifted.Length), call.Cancellation)
            )
        );
        var report = new EvaluationReport(table, splits[0].Test, evaluation, validation, settings)
        {
            Later = shifts.Later(),
            NewGroups = shifts.NewGroups(),
        };
        call.Terminal.NoteApproximations(evaluation.Approximations);
        warnings.AddRange(EvaluationWarnings.OfResults(report));
        call.Terminal.Warn(warnings);
        call.Show(report.ToJson, new EvaluationDocument(report).Build(_modelFlags.DescribeOne(call), warnings), call.Get(_html));
    }

    private void CheckSaved(Invocation call, string path, ModelSettings settings)
    {
        var ofTraining = _modelFlags
            .OptionsForOne.Concat(_dataFlags.Options)
            .Except([_dataFlags.Label, .. _dataFlags.File.Options]);
        call.Refuse(
            "with --model, which is trained already",
            [_test, _folds, _repeats, _time, _gap, .. ofTraining.Where(option => option.Name != "--threads")]
        );
        call.CheckOutput(_html, call.Get(_data), path);
        var model = ModelFile.Load(path);
        if (model.IsDetector)
        {
            throw new BadUsageException(
                $"{path} is an anomaly detector, which judges each row by itself. Use 'choquet predict'."
            );
        }

        _coverageFlags.CheckTask(call, model.Parameters.IsRegression);
        var knn = _thresholdFlags.Apply(call, model.Knn).WithNumberOfThreads(settings.Threads);
        settings = settings with
        {
            Threshold = knn.Threshold is { } level && !(model.IsBinary && level == 0.5f) ? (double)(decimal)level : null,
            Positive = _thresholdFlags.ReadPositive(call, knn.Model.ClassNames) ?? knn.PositiveClass,
        };
        using var reader = _dataFlags.File.Open(call, call.Get(_data), model.Schema);
        var table = reader.ReadTable();
        var label = call.Get(_dataFlags.Label) is { } name
            ? new ColumnSource(table.Schema[ColumnLists.FindOne(reader, name, _dataFlags.Label.Name)])
            : null;
        new ModelCheck(call, model with { Knn = knn }, settings).Run(table, label, call.Get(_html));
    }

    private void RefuseClashes(Invocation call)
    {
        call.Refuse("without --time", call.Has(_time) ? [] : [_gap]);
        call.Refuse("with --test", call.Has(_test) ? [_folds, _repeats, _time] : []);
        call.Refuse("with --time, whose folds are not random", call.Has(_time) ? [_repeats] : []);
        if (call.Get(_folds) == 1 && !call.Has(_time))
        {
            throw new BadUsageException("--folds takes a whole number of at least 2, not '1', unless --time is given.");
        }
    }

    private CrossValidation ReadValidation(Invocation call, Dataset table, ModelSettings settings)
    {
        var validation = CrossValidation.Of(call.Get(_folds), call.Get(_repeats), settings.Seed) with
        {
            IsCharted = call.Has(_html),
            GroupName = table.Groups?.Name,
            TimeName = table.Times?.Name,
            Gap = call.Get(_gap) ?? 0,
        };
        validation.Check(table);
        return validation;
    }

    private Split ReadTestFile(Invocation call, Dataset table, string path)
    {
        using var reader = _dataFlags.File.Open(call, path, table.Schema);
        var tested = new LaterFile(table.Schema, call.Terminal).Labelled(reader.ReadTable(), isTest: true);
        if (tested.LabelledRows() is not [_, ..] rows)
        {
            throw new BadDataException(
                $"{reader.Name} has no rows with a label to test on. Use 'choquet predict' for rows without labels."
            );
        }

        if (table.Groups is not null && tested.Groups is null)
        {
            call.Terminal.Note(
                $"{reader.Name} has no column {Phrase.Quote(table.Groups.Name)}, so it cannot be checked for groups that were trained on."
            );
        }

        return new Split(table, table.LabelledRows(), tested, rows);
    }
}
