using Microsoft.ML;

namespace ChoquetML.Cli.Models;

/// <summary>Which trainer to use, and how. Whatever is null keeps the library's default.</summary>
internal sealed record ModelSettings
{
    public bool IsAuto { get; init; }

    public DistanceKind Distance { get; init; }

    public double? Alpha { get; init; }

    public int? Neighbors { get; init; }

    public MeasureKind Measure { get; init; }

    public FeatureScaling Scaling { get; init; } = FeatureScaling.Range;

    public TieRule Ties { get; init; }

    public VoteWeighting Votes { get; init; }

    public TuningObjective? Objective { get; init; }

    /// <summary>The chance that the intervals or class sets of an evaluation are to have.</summary>
    public double? Coverage { get; init; }

    /// <summary>Whether those class sets are to have it among the rows of each class.</summary>
    public bool CoversEachClass { get; init; } = true;

    /// <summary>The probability above which <see cref="Positive"/> is predicted; null if the top score decides.</summary>
    public double? Threshold { get; init; }

    /// <summary>The class that thresholds are for. A <see cref="Threshold"/> needs one.</summary>
    public string? Positive { get; init; }

    /// <summary>For an anomaly detector.</summary>
    public double? FalseAlarmRate { get; init; }

    public bool IsExact { get; init; }

    public int Seed { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The trainer, which without a label is the anomaly detector.</summary>
    public IEstimator<ChoquetKnnTransformer> TrainerFor(
        Dataset data,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        var ml = new MLContext(Seed);
        bool isRegression = data.IsRegression;
        if (isRegression && (Objective is not null || Votes == VoteWeighting.ClassBalanced))
        {
            throw new BadUsageException(
                $"{(Objective is null ? "--votes balanced" : "--objective")} is for classes, but the label is a number to predict. Leave it out, or pass --task classification."
            );
        }

        T WithCommon<T>(T options)
            where T : ChoquetKnnOptionsBase
        {
            options.Objective = Objective ?? options.Objective;
            options.Computation = IsExact ? Computation.Exact : Computation.Automatic;
            options.TimeColumnName = data.Times is { IsFeature: true } times ? times.Name : null;
            options.Seed = Seed;
            options.NumberOfThreads = Threads;
            options.Progress = progress;
            options.CancellationToken = cancellation;
            return options;
        }

        if (data.Label is null)
        {
            var detector = WithCommon(new ChoquetKnnAnomalyTrainer.Options());
            detector.FalseAlarmRate = FalseAlarmRate ?? detector.FalseAlarmRate;
            return ml.AnomalyDetection.Trainers.ChoquetKnn(detector);
        }

        if (IsAuto)
        {
            var auto = WithCommon(new ChoquetKnnAutoTrainer.Options());
            return isRegression
                ? ml.Regression.Trainers.ChoquetKnnAuto(auto)
                : ml.MulticlassClassification.Trainers.ChoquetKnnAuto(auto);
        }

        var plain = WithCommon(new ChoquetKnnTrainer.Options());
        plain.Distance = Distance;
        plain.Measure = Measure;
        plain.Scaling = Scaling;
        plain.Ties = Ties;
        plain.Votes = Votes;
        plain.Alpha = Alpha ?? plain.Alpha;
        plain.NumberOfNeighbors = Neighbors ?? plain.NumberOfNeighbors;
        return isRegression ? ml.Regression.Trainers.ChoquetKnn(plain) : ml.MulticlassClassification.Trainers.ChoquetKnn(plain);
    }
}
