using System.CommandLine;
using ChoquetML.Cli.Commands.Flags;
using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Reports;

namespace ChoquetML.Cli.Commands;

internal sealed class EvaluateCommand : ToolCommand
{
    private readonly Argument<string> data = DataFlags.DataArgument();
    private readonly Option<string?> test = Flag.Text(
        "--test",
        "FILE",
        "Train on DATA and test on this file, instead of cross-validating."
    );
    private readonly Option<int?> folds = Flag.Folds();
    private readonly Option<int?> repeats = Flag.Repeats("How often to cross-validate, each time with other folds.");
    private readonly DataFlags dataFlags = new();
    private readonly ModelFlags modelFlags = new();

    public EvaluateCommand()
        : base("evaluate", "Measure how well a model predicts, by cross-validation or on a test file.") =>
        Accept([data], [test, folds, repeats, .. modelFlags.OptionsForOne, .. dataFlags.Options]);

    public override IReadOnlyList<string> Examples =>
        [
            "evaluate flowers.csv",
            "evaluate flowers.csv --distance manhattan --repeats 10",
            "evaluate houses.csv --label price --test new-houses.csv --auto --format json",
        ];

    protected override void Run(Invocation call)
    {
        var settings = modelFlags.ReadOne(call);
        if (call.Has(test))
        {
            call.Refuse("with --test", folds, repeats);
        }

        var table = dataFlags.Load(call, call.Get(data));
        var report = call.Get(test) is { } path ? HoldOut(call, table, path, settings) : CrossValidate(call, table, settings);
        call.Terminal.Warn(report.Evaluation.Warnings);
        if (report.Evaluation.Repeats[0].Unpredicted is > 0 and var unpredicted)
        {
            call.Terminal.Warn(
                $"{Wording.Count(unpredicted, "test row")} got no prediction, because every value is missing; "
                    + (table.IsRegression ? "the training mean stands in." : "each counts as an error.")
            );
        }

        call.Print(report.ToJson, report.Print);
    }

    private EvaluationReport CrossValidate(Invocation call, Table table, ModelSettings settings)
    {
        var validation = new CrossValidation(
            call.Get(folds) ?? CrossValidation.DefaultFolds,
            call.Get(repeats) ?? 1,
            settings.Seed
        );
        validation.Check(table);
        var evaluation = call.Terminal.WithProgress("Cross-validating", bar =>
            validation.Run(
                table,
                settings,
                split => bar.Part(split, validation.Folds * (long)validation.Repeats),
                call.Cancellation
            )
        );
        return new EvaluationReport(table, table, evaluation, validation);
    }

    private EvaluationReport HoldOut(Invocation call, Table table, string path, ModelSettings settings)
    {
        var schema = TableSchema.Of(table);
        using var reader = dataFlags.File.Open(call, path, schema.FeatureNames);
        TableLoader.RefuseHugeFile(reader);
        var tested = new QueryReader(reader, schema, withLabel: true).ReadBlocks(int.MaxValue).FirstOrDefault();
        if (tested?.LabelledRows() is not [_, ..] rows)
        {
            throw new BadDataException(
                $"{reader.Name} has no rows with a label to test on. Use 'choquet predict' for rows without labels."
            );
        }

        TableSummary.TellOfMissingValues(call.Terminal, tested);
        var scorecard = new Scorecard(tested.Label!);
        var trial = call.Terminal.WithProgress("Training", bar =>
            Trial.Run(new Split(table, table.LabelledRows(), tested, rows), settings, scorecard, bar, call.Cancellation)
        );
        return new EvaluationReport(table, tested, new Evaluation([scorecard], [trial]), null);
    }
}
