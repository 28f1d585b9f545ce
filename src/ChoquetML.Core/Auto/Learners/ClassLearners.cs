using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.MetricLearning;

namespace ChoquetML.Core.Auto.Learners;

/// <summary>
/// A logistic additive model and a least-squares Gaussian process for each class against the rest. Two classes need only the
/// second one's.
/// </summary>
/// <param name="parts">The log-odds of each output, and the Gaussian process on it less its mean.</param>
internal sealed class ClassLearners(LearnerParts parts, double[] means) : BaseLearners(parts)
{
    // Keeps the sum of the probabilities above 0.
    public const double LowestLogOdds = -100;

    public double[] Means => means;

    public override OpinionKind[] Kinds { get; } = [OpinionKind.Effects, OpinionKind.Votes];

    public override int Width => Math.Max(2, means.Length);

    /// <param name="truth">For each class, its share in each row.</param>
    public static FittedLearners Fit(Sample sample, double[][] truth, FitJob job)
    {
        double[][] targets = OutputsOf(truth);
        var fitter = new AdditiveModelFitter(sample, targets, job);
        var fitted = new FittedAdditiveModel[targets.Length];
        job.ForEach(
            FitProgress.Effects,
            targets.Length,
            AdditiveModelFitter.MostAtOnce,
            execution => execution,
            (execution, output) => fitted[output] = fitter.FitClass(targets[output], execution)
        );

        AdditiveModel[] effects = [.. fitted.Select(effect => effect.Model)];
        var mainEffects = Array.ConvertAll(effects, model => model.MainEffects());
        double[] means = [.. targets.Select(sample.Mean)];
        var space = SpaceBuilder.Build(sample, mainEffects, job);
        var training = new TrainingPoints(space.Place(sample.Levels), sample.Weights, sample.Groups, Centred(targets, means));
        var kernel = KernelOptimizer.Learn(training, space, WeightPriors.From(sample, mainEffects), job);
        var process = GaussianProcessFitter.Solve(training, kernel, job);
        var interactions = SubsetMass.Of(sample, effects, job.Seed);
        var parts = new LearnerParts(space, effects, [process.Process], interactions);
        return new ClassLearners(parts, means).With([.. fitted.Select(effect => effect.LeftOut), .. process.LeftOut]);
    }

    public static ClassLearners Read(ModelReader reader, RowCoder coder, double[][] levels, int classes)
    {
        int outputs = classes == 2 ? 1 : classes;
        var parts = LearnerParts.Read(reader, coder, levels, outputs, processCount: 1);
        return new ClassLearners(parts, reader.Array("class means", outputs, 0.0, 2.0));
    }

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        writer.Array<double>(means);
    }

    protected override double[] AsAnswers(double[] effects) =>
        [.. Enumerable.Repeat(double.NaN, Width - means.Length), .. effects];

    protected override double[] SharesOfProcesses(double[] learnerShares) => [1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToAnswers(ReadOnlySpan<double> raw, Span<double> answers)
    {
        if (means.Length == 1)
        {
            answers[0] = LogOdds.ToProbability(-raw[0]);
            answers[1] = LogOdds.ToProbability(raw[0]);
            answers[3] = raw[1] + means[0];
            answers[2] = 1 - answers[3];
            return;
        }

        double sum = 0;
        for (int label = 0; label < means.Length; label++)
        {
            answers[label] = LogOdds.ToProbability(Math.Max(LowestLogOdds, raw[label]));
            answers[means.Length + label] = raw[means.Length + label] + means[label];
            sum += answers[label];
        }

        TensorPrimitives.Divide(answers[..means.Length], sum, answers[..means.Length]);
    }

    private static double[][] OutputsOf(double[][] truth) => truth.Length == 2 ? truth[1..] : truth;

    private static double[][] Centred(double[][] targets, double[] means) =>
        [.. targets.Zip(means, (values, mean) => Array.ConvertAll(values, value => value - mean))];
}
