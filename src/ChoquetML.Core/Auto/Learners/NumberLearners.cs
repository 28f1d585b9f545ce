using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.MetricLearning;

namespace ChoquetML.Core.Auto.Learners;

/// <summary>
/// An additive model, a Gaussian process on the label, and the additive model plus a Gaussian process on its residuals.
/// </summary>
/// <param name="parts">The one effect, the Gaussian process on the label, and that on the residuals.</param>
/// <param name="scales">The scale of each learner.</param>
/// <param name="correction">The size of the predicted residuals, as a share of the label's spread.</param>
internal sealed class NumberLearners(LearnerParts parts, LabelScale[] scales, double correction) : BaseLearners(parts)
{
    public const int Count = 3;

    public LabelScale[] Scales => scales;

    public override OpinionKind[] Kinds { get; } = [OpinionKind.Effects, OpinionKind.Votes, OpinionKind.CorrectedEffects];

    public override int Width => 1;

    public static FittedLearners Fit(Sample sample, double[] labels, FitJob job)
    {
        var plain = LabelScale.Plain(sample, labels);
        var fitter = new AdditiveModelFitter(sample, [plain.Scores(labels)], job);
        var (scale, dense) = FitOnBestScale(fitter, sample, labels, job);
        double[] scores = scale.Scores(labels);

        // Only categories form subsets here: steps in a number would spoil the residuals for the Gaussian process.
        var effect = fitter.Random.Extend(dense, scores, isLogistic: false, isSearched: partition => partition.IsCategorical);
        var steps = fitter.Random.FitSteps(effect, scores);
        Curve[][] mainEffects = [effect.Model.MainEffects()];
        var space = SpaceBuilder.Build(sample, mainEffects, job);
        var random = effect.Model.Random with { Cells = [.. effect.Model.Random.Cells, .. steps.Effects.Cells] };
        var jointly = fitter.FitJointly(scores, job.Execution) with { Random = random };

        // The measure is learned on the effects' scale, where a few large labels do not decide it.
        var whole = new TrainingPoints(space.Place(sample.Levels), sample.Weights, sample.Groups, [scores]);
        var residuals = whole with { Targets = [Less(scores, effect.LeftOut)] };
        var first = KernelOptimizer.Learn(whole, space, WeightPriors.From(sample, mainEffects), job);
        var second = KernelOptimizer.Learn(residuals, space, WeightPriors.Equal(sample), job);
        var onLabel = GaussianProcessFitter.Solve(whole with { Targets = [plain.Scores(labels)] }, first, job);
        var onResiduals = GaussianProcessFitter.Solve(residuals, second, job);

        double[] corrected = [.. effect.LeftOut.Zip(onResiduals.LeftOut[0], (fit, mean) => fit + mean)];
        double correction = Math.Sqrt(sample.Mean([.. onResiduals.LeftOut[0].Select(mean => mean * mean)]));
        if (scale.IsLogarithmic)
        {
            job.Log.Choose($"Label: the effects are fitted to its logarithm, which predicts it better.");
        }

        LabelScale[] scales = [scale.Matching(sample, steps.LeftOut, labels), plain, scale.Matching(sample, corrected, labels)];
        var interactions = SubsetMass.Of(sample, [jointly], job.Seed);
        var parts = new LearnerParts(space, [effect.Model], [onLabel.Process, onResiduals.Process], interactions);
        var learners = new NumberLearners(parts with { Steps = steps.Effects }, scales, Math.Min(1, correction));
        return learners.With([effect.LeftOut, onLabel.LeftOut[0], onResiduals.LeftOut[0], Less(steps.LeftOut, effect.LeftOut)]);
    }

    public static NumberLearners Read(ModelReader reader, RowCoder coder, double[][] levels)
    {
        var parts = LearnerParts.Read(reader, coder, levels, outputs: 1, processCount: 2);
        LabelScale[] scales = [.. Enumerable.Range(0, Count).Select(_ => LabelScale.Read(reader))];
        return new NumberLearners(parts, scales, reader.Number("correction", 0, 1));
    }

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        Array.ForEach(scales, scale => scale.Write(writer));
        writer.Number(correction);
    }

    protected override double[] AsAnswers(double[] effects) =>
        [scales[0].LabelOf(Parts.Effects[0].Constant + effects[0]) - scales[0].LabelOf(Parts.Effects[0].Constant)];

    /// <summary>The measure for the residuals counts by how far its process moves the predictions.</summary>
    protected override double[] SharesOfProcesses(double[] learnerShares)
    {
        double moved = learnerShares[^1] * correction;
        return [1 / (1 + moved), moved / (1 + moved)];
    }

    public override void ToAnswers(ReadOnlySpan<double> raw, Span<double> answers)
    {
        answers[0] = scales[0].LabelOf(raw[0] + raw[3]);
        answers[1] = scales[1].LabelOf(raw[1]);
        answers[2] = scales[2].LabelOf(raw[0] + raw[2]);
    }

    private static double[] Less(double[] values, double[] fits) => [.. values.Zip(fits, (value, fit) => value - fit)];

    /// <summary>Prices and counts are often products, whose effects add up on a logarithmic scale.</summary>
    private static (LabelScale Scale, FittedAdditiveModel Effect) FitOnBestScale(
        AdditiveModelFitter fitter,
        Sample sample,
        double[] labels,
        FitJob job
    )
    {
        var logarithmic = job.Has(AutoParts.Logarithm) ? LabelScale.Logarithmic(sample, labels) : [];
        LabelScale[] scales = [LabelScale.Plain(sample, labels), .. logarithmic];
        var fits = new (LabelScale Scale, FittedAdditiveModel Effect)[scales.Length];
        job.ForEach(
            FitProgress.Effects,
            scales.Length,
            AdditiveModelFitter.MostAtOnce,
            execution => execution,
            (execution, place) =>
            {
                var effect = fitter.FitNumber(scales[place].Scores(labels), execution);
                fits[place] = (scales[place].Matching(sample, effect.LeftOut, labels), effect);
            }
        );
        return fits.MinBy(fit =>
            sample.Mean([.. fit.Effect.LeftOut.Zip(labels, (score, label) => Math.Pow(fit.Scale.LabelOf(score) - label, 2))])
        );
    }
}
