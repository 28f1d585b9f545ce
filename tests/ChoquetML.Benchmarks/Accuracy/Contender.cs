using ChoquetML.Cli.Experiments;
using ChoquetML.Core.Common.Jobs;

namespace ChoquetML.Benchmarks;

internal readonly record struct Quality(double BalancedAccuracy, double Accuracy, double LogLoss);

/// <summary>A classifier in a study. Each fit gets one thread, and the folds run side by side.</summary>
internal sealed record Contender(string Name, Func<MLContext, IEstimator<ITransformer>> Create)
{
    public static Contender Knn(string name, ChoquetKnnTrainer.Options options)
    {
        options.NumberOfThreads = 1;
        return new(name, ml => ml.MulticlassClassification.Trainers.ChoquetKnn(options));
    }

    public static Contender Auto(string name, TuningObjective objective, AutoParts omitted = AutoParts.None) =>
        new(name, ml => ml.MulticlassClassification.Trainers.ChoquetKnnAuto(
                new ChoquetKnnAutoTrainer.Options
                {
                    Objective = objective,
                    Omitted = omitted,
                    NumberOfThreads = 1,
                }
            ));

    /// <summary>A learned measure with tuned votes, which is what Auto falls back on. It aims at balanced accuracy.</summary>
    public static ChoquetKnnTrainer.Options TunedVotesOptions() =>
        new()
        {
            Measure = MeasureKind.Blend,
            Scaling = FeatureScaling.RankBlend,
            Votes = VoteWeighting.Tuned,
            Objective = TuningObjective.BalancedAccuracy,
        };

    /// <summary>Wins, losses and the two-sided Wilcoxon signed-rank p-value over the data sets.</summary>
    public static string Versus(double[] first, double[] second) =>
        $"{first.Zip(second).Count(pair => pair.First > pair.Second)}–{first.Zip(second).Count(pair => pair.First < pair.Second)}, p = {Wilcoxon.PValue([.. first.Zip(second, (x, y) => x - y)]):0.####}";

    public Quality CrossValidate(DataSet data, int repeats)
    {
        var folds = Enumerable
            .Range(0, 5 * repeats)
            .AsParallel()
            .AsOrdered()
            .Select(run =>
            {
                var (ml, (train, test)) = (new MLContext(seed: 0), data.Fold(run));
                return ml.MulticlassClassification.Evaluate(Create(ml).Fit(data.View(ml, train)).Transform(data.View(ml, test)));
            })
            .ToArray();
        return new Quality(
            folds.Average(fold => fold.MacroAccuracy),
            folds.Average(fold => fold.MicroAccuracy),
            folds.Average(fold => fold.LogLoss)
        );
    }

    public double[] BalancedAccuracies(DataSet[] sets, int repeats) =>
        [.. sets.Select(data => CrossValidate(data, repeats).BalancedAccuracy)];
}
