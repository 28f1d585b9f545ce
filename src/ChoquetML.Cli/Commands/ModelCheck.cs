using ChoquetML.Cli.Reports.Evaluations;

namespace ChoquetML.Cli.Commands;

/// <summary><c>evaluate --model</c>: a saved model on a later table, beside what it expected of itself, and the columns that have drifted.</summary>
internal sealed class ModelCheck(Invocation call, TrainedModel model, ModelSettings settings)
{
    private readonly BatchCheck _batch = new(model.Parameters.Contents);

    /// <param name="label">The column of the labels, if it was named.</param>
    /// <param name="page">Where to write the page, if anywhere.</param>
    public void Run(Table table, ColumnSource? label, string? page)
    {
        var schema = model.Schema with { Label = model.LabelEncoderFor(label?.Column!.Value.Name) };
        label ??= new ColumnMatch(schema, table.Schema)[schema.Label?.Name];
        label = label is { Origin.IsBlank: false } ? label : null;
        var tested = new LaterFile(label is null ? schema with { Label = null } : schema, call.Terminal).Labelled(
            table,
            isTest: true,
            label
        );
        _batch.Add(model.Featurize(table), model.Knn.FeatureColumnName);
        var drift = new DriftReport(table.Name, _batch.Run());
        if (label is null || tested.LabelledRows() is [])
        {
            call.Terminal.Note($"{table.Name} has no labels, so only its drift is checked. If it has, name them with --label.");
            call.Terminal.Warn(drift.Warnings());
            var document = new Document(
                "Drift since training",
                [$"{table.Name}: {Phrase.Count(table.RowCount, "row")}"],
                [drift.ToSection()]
            );
            call.Show(() => new JsonObject { ["rows"] = table.RowCount }.With(drift.ToJson()), document, page);
            return;
        }

        var report = Score(tested, isCharted: page is not null);
        string[] warnings = [.. EvaluationWarnings.OfResults(report), .. drift.Warnings()];
        call.Terminal.Warn(warnings);
        var scored = new EvaluationDocument(report).Build("the saved one", warnings, drift.ToSection());
        call.Show(() => report.ToJson().With(drift.ToJson()), scored, page);
    }

    private EvaluationReport Score(Dataset tested, bool isCharted)
    {
        // Scorecards need only the labels of training, which the model holds.
        var (labels, classes) = (model.Parameters.Contents.Fitted.Training.Outcomes.Values, model.Parameters.ClassNames);
        string[] given = tested.Label is CategoryLabels own ? [.. tested.LabelledRows().Select(row => own[row]).Distinct()] : [];
        if (given.Length > 0 && !given.Intersect(classes).Any())
        {
            throw new BadDataException(
                $"{tested.Name}: no label is a class of the model. The file has {Phrase.QuoteAll(given)}, and the model {Phrase.QuoteAll(classes)}. Write them alike, or check --label."
            );
        }

        var training = tested with
        {
            Label = tested.IsRegression
                ? new NumberLabels(tested.Label!.Name, Array.ConvertAll(labels, label => (float)label))
                : new CategoryLabels(tested.Label!.Name, Array.ConvertAll(labels, label => classes[(int)label]), classes),
        };
        var split = new Split(training, [.. Enumerable.Range(0, labels.Length)], tested, tested.LabelledRows());
        var scorecard = Scorecard.For(training, tested, isCharted, settings);
        var run = call.Terminal.WithProgress("Predicting", bar =>
            FitRun.Test(model, split, settings, scorecard, bar, call.Cancellation)
        );

        var expected = Scorecard.For(training, training, isCharted: false, settings);
        var trials = _batch.Trials().Select(trial => (trial.Row, RowPrediction.Of(trial, model.Parameters.Contents.Task)));
        expected.Add(split.TrainingRows, classes, trials);
        return new(training, tested, new([scorecard], [run]), Validation: null, settings) { Expected = expected };
    }
}
