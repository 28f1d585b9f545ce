using Microsoft.ML.Calibrators;

namespace ChoquetML.Scoring;

/// <summary>Walks a fitted pipeline, and changes its Choquet steps where that does not spoil the others.</summary>
internal static class Pipelines
{
    /// <summary>Every step in order, whatever its scope and however deeply its chain is nested.</summary>
    public static IEnumerable<ITransformer> StepsOf(ITransformer transformer) =>
        transformer is IEnumerable<ITransformer> chain ? chain.SelectMany(StepsOf) : [transformer];

    /// <summary>The steps that <c>Transform</c> runs, which are those whose scope has scoring.</summary>
    public static IEnumerable<ITransformer> ScoringStepsOf(ITransformer transformer) =>
        transformer is IEnumerable<ITransformer> chain
            ? chain
                .Zip(MlNetBridge.ScopesOf(chain))
                .Where(step => step.Second.HasFlag(TransformerScope.Scoring))
                .SelectMany(step => ScoringStepsOf(step.First))
            : [transformer];

    public static ITransformer Change(ITransformer pipeline, Func<ChoquetKnnTransformer, ChoquetKnnTransformer> change)
    {
        ITransformer Changed(ITransformer step) =>
            step switch
            {
                ChoquetKnnTransformer knn => change(knn),
                IEnumerable<ITransformer> chain when StepsOf(step).OfType<ChoquetKnnTransformer>().Any() =>
                    new TransformerChain<ITransformer>([.. chain.Select(Changed)], MlNetBridge.ScopesOf(chain)),
                _ => step,
            };

        var changed = Changed(pipeline);
        if (MovesCalibratedScore(pipeline, changed))
        {
            throw new ArgumentException(
                "A threshold moves Score, which the calibrator after it was fitted to, so the probabilities would change. Compare the calibrated Probability with your threshold yourself, or use ChoquetKnnAuto, which needs no calibrator.",
                nameof(change)
            );
        }

        if (HiddenColumns(changed).Except(HiddenColumns(pipeline)).FirstOrDefault() is { } name)
        {
            throw new ArgumentException(
                $"Two Choquet steps would each add a column '{name}', and the later would hide the earlier. Give each its own name in the trainers' options, such as LowerColumnName, or change only one step: knn => knn.ScoreColumnName == \"...\" ? ... : knn.",
                nameof(change)
            );
        }

        return changed;
    }

    private static bool MovesCalibratedScore(ITransformer before, ITransformer after)
    {
        static float? ThresholdOf(ITransformer step) => (step as ChoquetKnnTransformer)?.Threshold;
        var moved = StepsOf(before).Zip(StepsOf(after)).SkipWhile(step => ThresholdOf(step.First) == ThresholdOf(step.Second));
        return moved.Any(step => step.First is ISingleFeaturePredictionTransformer<ICalibrator>);
    }

    /// <summary>A model that hides another's score is meant to replace it, so only models with scores of their own count.</summary>
    private static IEnumerable<string> HiddenColumns(ITransformer pipeline) =>
        StepsOf(pipeline)
            .OfType<ChoquetKnnTransformer>()
            .SelectMany(knn => knn.Outputs.Names.Select(name => (Name: name, knn.ScoreColumnName)))
            .Distinct()
            .GroupBy(column => column.Name)
            .Where(same => same.Count() > 1)
            .Select(same => same.Key);
}
