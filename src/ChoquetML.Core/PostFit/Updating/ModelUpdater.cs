using System.Diagnostics;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Core.PostFit.Updating;

/// <summary>A model with other rows.</summary>
/// <param name="IsRefitted">Whether everything was fitted again, which also scales the weights to a mean of 1.</param>
internal sealed record UpdatedModel(IFittedModel Model, FitHistory History, bool IsRefitted);

/// <summary>Gives a fitted model other rows: cheaply while what was fitted still suits them, and else by a new fit.</summary>
internal static class ModelUpdater
{
    public static UpdatedModel Update(IFittedModel model, FitHistory history, RowChange change, Execution execution)
    {
        change = change.Forgetting();
        history = history.After(model, change, execution);
        if (model is AutoModel { Forecasts: [_, ..] })
        {
            // Forecasts start from the last date, and their backtests hold rows.
            var whole = ModelFitter.Fit(change.Training, history.Settings!, execution);
            return new UpdatedModel(whole, history.Restarted(change.Training.Count), IsRefitted: true);
        }

        if (history.Staleness is not { } staleness)
        {
            return new UpdatedModel(model.With(change, execution), history, IsRefitted: false);
        }

        var restarted = history.Restarted(change.Training.Outcomes.Count);
        if (history.Settings is not { } settings)
        {
            string advice =
                $"The scaling and the measure may no longer suit the rows: {staleness}. This model does not hold its settings, so train it again.";
            execution.WarnOf(FitWarningKind.Stale, advice);
            return new UpdatedModel(model.With(change, execution), restarted, IsRefitted: false);
        }

        var refitted = ModelFitter.Fit(change.Training, settings, execution);
        string note = $"The model was fitted again on all its rows, because {staleness}.";
        refitted.Report.Choices.Add($"Rows: {note}");
        execution.WarnOf(FitWarningKind.Refitted, note);
        return new UpdatedModel(refitted, restarted, IsRefitted: true);
    }

    /// <summary>The model with other rows, under the scaling and the measure that it has.</summary>
    public static IFittedModel With(this IFittedModel model, RowChange change, Execution execution)
    {
        var log = new FitLog(execution, model.Report);
        log.Choose($"Rows: some were added or removed after the fit, which the scaling and the measure are from.");
        return model switch
        {
            KnnModel knn => KnnUpdater.Update(knn, change, log),
            AutoModel auto => AutoUpdater.Update(auto, change, new FitJob(execution, log, Seed: 0, IsExact: false)),
            _ => throw new UnreachableException(),
        };
    }
}
