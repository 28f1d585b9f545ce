using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;
using Microsoft.ML.Trainers.LightGbm;

namespace ChoquetML.Benchmarks;

/// <summary>The self-tuning trainer against ML.NET's own, with their default settings, on the same folds.</summary>
internal static class RivalStudy
{
    private const int Repeats = 3;

    public static void Run()
    {
        Contender[] contenders =
        [
            Contender.Auto("Auto, balanced accuracy", TuningObjective.BalancedAccuracy),
            Contender.Auto("Auto, log-loss", TuningObjective.LogLoss),
            .. Rivals(null),
            .. Rivals("Weight"),
        ];
        var sets = DataSet.Folder("paper");
        Quality[][] results =
        [
            .. contenders.Select(contender => sets.Select(data => contender.CrossValidate(data, Repeats)).ToArray()),
        ];
        double[] Column(int contender, Func<Quality, double> metric) => [.. results[contender].Select(metric)];

        Markdown.Header(
            "trainer",
            "balanced accuracy",
            "Auto against it",
            "accuracy",
            "log-loss",
            "sets where Auto's log-loss is lower"
        );
        foreach (var (i, contender) in contenders.Index())
        {
            Markdown.Row(
                contender.Name,
                $"{results[i].Average(q => q.BalancedAccuracy):F3}",
                i < 2 ? "" : Contender.Versus(Column(0, q => q.BalancedAccuracy), Column(i, q => q.BalancedAccuracy)),
                $"{results[i].Average(q => q.Accuracy):F3}",
                $"{results[i].Average(q => q.LogLoss):F3}",
                i < 2
                    ? ""
                    : $"{results[1].Zip(results[i]).Count(pair => pair.First.LogLoss < pair.Second.LogLoss)} of {sets.Length}"
            );
        }

        Markdown.Header("Auto is more than 0.01 behind on", "Auto", "best rival", "its balanced accuracy");
        foreach (var (set, data) in sets.Index())
        {
            int best = Enumerable.Range(2, contenders.Length - 2).MaxBy(i => results[i][set].BalancedAccuracy);
            if (results[best][set].BalancedAccuracy > results[0][set].BalancedAccuracy + 0.01)
            {
                Markdown.Row(
                    data.Name,
                    $"{results[0][set].BalancedAccuracy:F3}",
                    contenders[best].Name,
                    $"{results[best][set].BalancedAccuracy:F3}"
                );
            }
        }
    }

    private static Contender[] Rivals(string? weight)
    {
        string suffix = weight is null ? "" : ", class weights";
        return
        [
            new($"SdcaMaximumEntropy{suffix}", ml =>
                ml.Transforms.NormalizeMeanVariance("Features", fixZero: false)
                    .AppendCacheCheckpoint(ml)
                    .Append(
                        ml.MulticlassClassification.Trainers.SdcaMaximumEntropy(
                            new SdcaMaximumEntropyMulticlassTrainer.Options
                            {
                                ExampleWeightColumnName = weight,
                                NumberOfThreads = 1,
                            }
                        )
                    )
            ),
            new($"LightGbm{suffix}", ml =>
                ml.MulticlassClassification.Trainers.LightGbm(
                    new LightGbmMulticlassTrainer.Options { ExampleWeightColumnName = weight, NumberOfThreads = 1 }
                )
            ),
            new($"FastForest{suffix}", ml =>
                ml.MulticlassClassification.Trainers.OneVersusAll(
                    ml.BinaryClassification.Trainers.FastForest(
                        new FastForestBinaryTrainer.Options { ExampleWeightColumnName = weight, NumberOfThreads = 1 }
                    )
                )
            ),
        ];
    }
}
