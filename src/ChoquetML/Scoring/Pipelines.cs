using Microsoft.ML.Calibrators;

namespace ChoquetML.Scoring;

/// <summary>Walks a fitted pipeline, and changes its Choquet steps where that does not spoil the others.</summary>
internal static class Pipelines
{
    private const string SharedFeaturizer =
        "FeaturizeTable was not fitted again, since other steps read its features. It keeps the categories and words of removed rows, and learns no new ones. Train the pipeline again, or put the trainer right after it.";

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
        var replacements = new Dictionary<ITransformer, ITransformer>();
        foreach (var knn in StepsOf(pipeline).OfType<ChoquetKnnTransformer>())
        {
            var featurizer = FeaturizerOf(knn, [.. ScoringStepsOf(pipeline)]);
            var result = change(knn.Behind(featurizer?.Schema));

            // A model that was updated outside the pipeline, or behind other steps, has left the featurizer as it was.
            var (before, after) = (knn.Model.Contents, result.Model.Contents);
            if (result.Settings.Featurizer is null && after.Layout == before.Layout && after.RowNumbers != before.RowNumbers)
            {
                result =
                    featurizer is not null ? result.Behind(featurizer.Schema).Refitted()
                    : StepsOf(pipeline).OfType<TableFeaturizingTransformer>().Any()
                        ? result.WithWarning(new(FitWarningKind.Stale, SharedFeaturizer))
                    : result;
            }

            replacements[knn] = result.Behind(null);
            if (featurizer is not null && result.Settings.Featurizer is { } schema && !ReferenceEquals(schema, featurizer.Schema))
            {
                replacements[featurizer] = new TableFeaturizingTransformer(schema, []);
            }
        }

        ITransformer Changed(ITransformer step) =>
            step switch
            {
                _ when replacements.TryGetValue(step, out var replacement) => replacement,
                IEnumerable<ITransformer> chain when StepsOf(step).Any(replacements.ContainsKey) =>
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

    /// <summary>The <c>FeaturizeTable</c> that feeds this model and no other step, so that its slots may change.</summary>
    private static TableFeaturizingTransformer? FeaturizerOf(ChoquetKnnTransformer knn, ITransformer[] steps)
    {
        int place = Array.IndexOf(steps, knn);
        string features = knn.FeatureColumnName;
        bool isShared = steps
            .Skip(place + 1)
            .Any(step => step is ISingleFeaturePredictionTransformer<object> other && other.FeatureColumnName == features);
        return
            steps.ElementAtOrDefault(place - 1) is TableFeaturizingTransformer featurizer
            && featurizer.Schema.OutputColumnName == features
            && !isShared
            ? featurizer
            : null;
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
