using ChoquetML.Core.Common.Folds;
using ChoquetML.Core.Common.Jobs;
using Microsoft.ML.Trainers.LightGbm;
using static ChoquetML.Benchmarks.DataSet;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>Gives, for each of some rows, a probability for every class or the one predicted number.</summary>
internal delegate float[][] Predictor(int[] rows);

/// <summary>The learners of the studies on real tables. Each fit gets one thread.</summary>
internal static class Learners
{
    private const int InnerFolds = 3;
    private const int MostTrees = 1000;
    private const int Patience = 25;
    private const double LearningRate = 0.05;
    private const double ShareOfRows = 0.8;
    private const double ShareOfFeatures = 0.7;

    private static readonly int[] LeafCounts = [8, 48];

    public static ChoquetKnnTransformer FitAuto(DataSet data, int[] train, AutoParts omitted = AutoParts.None)
    {
        var ml = new MLContext();
        var options = new ChoquetKnnAutoTrainer.Options { Omitted = omitted };
        Configure(options, data);
        var trainer = data.IsRegression
            ? ml.Regression.Trainers.ChoquetKnnAuto(options)
            : ml.MulticlassClassification.Trainers.ChoquetKnnAuto(options);
        return trainer.Fit(data.View(ml, train));
    }

    public static ChoquetKnnTransformer FitKnn(DataSet data, int[] train, ChoquetKnnTrainer.Options options)
    {
        var ml = new MLContext();
        Configure(options, data);
        var trainer = data.IsRegression
            ? ml.Regression.Trainers.ChoquetKnn(options)
            : ml.MulticlassClassification.Trainers.ChoquetKnn(options);
        return trainer.Fit(data.View(ml, train));
    }

    public static Predictor Auto(DataSet data, int[] train) => PredictorOf(FitAuto(data, train), data);

    public static Predictor TunedVotes(DataSet data, int[] train) =>
        PredictorOf(FitKnn(data, train, Contender.TunedVotesOptions()), data);

    public static Predictor DefaultLightGbm(DataSet data, int[] train)
    {
        var ml = new MLContext(seed: 0);
        IEstimator<ITransformer> trainer = data.Classes switch
        {
            1 => ml.Regression.Trainers.LightGbm(
                new LightGbmRegressionTrainer.Options { LabelColumnName = nameof(Example.Target), NumberOfThreads = 1 }
            ),
            2 => ml.BinaryClassification.Trainers.LightGbm(
                new LightGbmBinaryTrainer.Options { LabelColumnName = nameof(Example.IsSecondClass), NumberOfThreads = 1 }
            ),
            _ => ml.MulticlassClassification.Trainers.LightGbm(new LightGbmMulticlassTrainer.Options { NumberOfThreads = 1 }),
        };
        return PredictorOf(trainer.Fit(data.View(ml, train)), data);
    }

    /// <summary>The size of the trees is chosen on three inner folds with early stopping, and their three models are averaged.</summary>
    public static Predictor TunedLightGbm(DataSet data, int[] train)
    {
        int[] foldOf = FoldAssignment.Assign(
            Array.ConvertAll(train, row => data.IsRegression ? 0 : data.Labels[row]),
            5,
            seed: 1
        );
        (Predictor Predict, double Loss) FitFold(int leaves, int fold)
        {
            int[] check = [.. train.Where((_, place) => foldOf[place] == fold)];
            var predict = PredictorOf(StoppedEarly(data, [.. train.Except(check)], check, leaves), data);
            return (predict, Losses.Of(data, check, predict(check)));
        }

        var best = LeafCounts
            .Select(leaves => Enumerable.Range(0, InnerFolds).Select(fold => FitFold(leaves, fold)).ToArray())
            .MinBy(models => models.Sum(model => model.Loss))!;
        return rows =>
        {
            float[][][] answers = Array.ConvertAll(best, model => model.Predict(rows));
            return
            [
                .. answers[0]
                    .Select((scores, row) => scores.Select((_, slot) => answers.Average(model => model[row][slot])).ToArray()),
            ];
        };
    }

    public static Predictor PredictorOf(ITransformer model, DataSet data) =>
        rows =>
        {
            var scored = model.Transform(data.View(new MLContext(), rows));
            if (scored.Schema["Score"].Type is VectorDataViewType)
            {
                return [.. scored.GetColumn<float[]>("Score")];
            }

            return data.IsRegression
                ? [.. scored.GetColumn<float>("Score").Select(score => new[] { score })]
                : [.. scored.GetColumn<float>("Probability").Select(probability => new[] { 1 - probability, probability })];
        };

    private static void Configure(ChoquetKnnOptionsBase options, DataSet data)
    {
        options.LabelColumnName = data.IsRegression ? nameof(Example.Target) : nameof(Example.Label);
        options.CategoricalFeatures = data.Categorical;
        options.Objective = TuningObjective.LogLoss;
        options.NumberOfThreads = 1;
    }

    private static ITransformer StoppedEarly(DataSet data, int[] train, int[] check, int leaves)
    {
        var ml = new MLContext(seed: 0);
        var (rows, held) = (data.View(ml, train), data.View(ml, check));
        var booster = new GradientBooster.Options
        {
            SubsampleFraction = ShareOfRows,
            SubsampleFrequency = 1,
            FeatureFraction = ShareOfFeatures,
        };
        return data.Classes switch
        {
            1 => ml
                .Regression.Trainers.LightGbm(
                    new LightGbmRegressionTrainer.Options
                    {
                        LabelColumnName = nameof(Example.Target),
                        EvaluationMetric = LightGbmRegressionTrainer.Options.EvaluateMetricType.RootMeanSquaredError,
                        NumberOfLeaves = leaves,
                        NumberOfIterations = MostTrees,
                        EarlyStoppingRound = Patience,
                        LearningRate = LearningRate,
                        Booster = booster,
                        NumberOfThreads = 1,
                    }
                )
                .Fit(rows, held),
            2 => ml
                .BinaryClassification.Trainers.LightGbm(
                    new LightGbmBinaryTrainer.Options
                    {
                        LabelColumnName = nameof(Example.IsSecondClass),
                        EvaluationMetric = LightGbmBinaryTrainer.Options.EvaluateMetricType.Logloss,
                        NumberOfLeaves = leaves,
                        NumberOfIterations = MostTrees,
                        EarlyStoppingRound = Patience,
                        LearningRate = LearningRate,
                        Booster = booster,
                        NumberOfThreads = 1,
                    }
                )
                .Fit(rows, held),
            _ => ml
                .MulticlassClassification.Trainers.LightGbm(
                    new LightGbmMulticlassTrainer.Options
                    {
                        UseSoftmax = true,
                        EvaluationMetric = LightGbmMulticlassTrainer.Options.EvaluateMetricType.LogLoss,
                        NumberOfLeaves = leaves,
                        NumberOfIterations = MostTrees,
                        EarlyStoppingRound = Patience,
                        LearningRate = LearningRate,
                        Booster = booster,
                        NumberOfThreads = 1,
                    }
                )
                .Fit(rows, held),
        };
    }
}
