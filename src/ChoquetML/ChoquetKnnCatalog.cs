using ChoquetML;
using ChoquetML.Core.Anomalies;
using ChoquetML.Core.Paper.Learning;

namespace Microsoft.ML;

/// <summary>Adds the Choquet nearest-neighbour trainers to ML.NET's catalogs.</summary>
public static class ChoquetKnnCatalog
{
    /// <summary>
    /// A nearest-neighbour classifier whose distance weighs sets of features. The defaults are the paper's CFR.5.
    /// </summary>
    /// <param name="catalog">The trainers of the task.</param>
    /// <param name="labelColumnName">A key for multiclass, a <see cref="bool"/> for binary, a <see cref="float"/> for regression.</param>
    /// <param name="featureColumnName">A fixed-size vector of <see cref="float"/>.</param>
    /// <param name="exampleWeightColumnName">An optional column of non-negative <see cref="float"/> weights.</param>
    /// <param name="numberOfNeighbors">How many nearest rows vote.</param>
    /// <param name="alpha">The share of the dual measure, from 0 to 1.</param>
    public static ChoquetKnnTrainer ChoquetKnn(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string featureColumnName = ChoquetKnnOptionsBase.DefaultFeatures,
        string? exampleWeightColumnName = null,
        int numberOfNeighbors = FitSettings.DefaultNeighbors,
        double alpha = FitSettings.DefaultAlpha
    ) => catalog.ChoquetKnn(OptionsOf(labelColumnName, featureColumnName, exampleWeightColumnName, numberOfNeighbors, alpha));

    /// <summary>A nearest-neighbour classifier with any of the paper's distances and measures.</summary>
    /// <param name="catalog">The trainers of the task.</param>
    /// <param name="options">The settings, which are checked and copied.</param>
    public static ChoquetKnnTrainer ChoquetKnn(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        ChoquetKnnTrainer.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options, new MulticlassTask());

    /// <summary>A nearest-neighbour classifier of true and false whose distance weighs sets of features.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, string, string, string?, int, double)" path="/param"/>
    public static ChoquetKnnTrainer ChoquetKnn(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string featureColumnName = ChoquetKnnOptionsBase.DefaultFeatures,
        string? exampleWeightColumnName = null,
        int numberOfNeighbors = FitSettings.DefaultNeighbors,
        double alpha = FitSettings.DefaultAlpha
    ) => catalog.ChoquetKnn(OptionsOf(labelColumnName, featureColumnName, exampleWeightColumnName, numberOfNeighbors, alpha));

    /// <summary>A nearest-neighbour classifier of true and false with any of the paper's distances and measures.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, ChoquetKnnTrainer.Options)" path="/param"/>
    public static ChoquetKnnTrainer ChoquetKnn(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        ChoquetKnnTrainer.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options, new BinaryTask());

    /// <summary>A nearest-neighbour regressor whose distance weighs sets of features.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, string, string, string?, int, double)" path="/param"/>
    public static ChoquetKnnTrainer ChoquetKnn(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string featureColumnName = ChoquetKnnOptionsBase.DefaultFeatures,
        string? exampleWeightColumnName = null,
        int numberOfNeighbors = FitSettings.DefaultNeighbors,
        double alpha = FitSettings.DefaultAlpha
    ) => catalog.ChoquetKnn(OptionsOf(labelColumnName, featureColumnName, exampleWeightColumnName, numberOfNeighbors, alpha));

    /// <summary>A nearest-neighbour regressor with any of the paper's distances and measures.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, ChoquetKnnTrainer.Options)" path="/param"/>
    public static ChoquetKnnTrainer ChoquetKnn(
        this RegressionCatalog.RegressionTrainers catalog,
        ChoquetKnnTrainer.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options, new RegressionTask());

    /// <summary>A nearest-neighbour classifier that learns its effects, measure and votes. It needs no settings.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, string, string, string?, int, double)" path="/param[@name='catalog' or contains(@name, 'ColumnName')]"/>
    /// <param name="objective">What the tuning aims at.</param>
    public static ChoquetKnnAutoTrainer ChoquetKnnAuto(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string featureColumnName = ChoquetKnnOptionsBase.DefaultFeatures,
        string? exampleWeightColumnName = null,
        TuningObjective objective = TuningObjective.LogLoss
    ) => catalog.ChoquetKnnAuto(AutoOptionsOf(labelColumnName, featureColumnName, exampleWeightColumnName, objective));

    /// <summary>A nearest-neighbour classifier that learns its effects, measure and votes.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, ChoquetKnnTrainer.Options)" path="/param"/>
    public static ChoquetKnnAutoTrainer ChoquetKnnAuto(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        ChoquetKnnAutoTrainer.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options, new MulticlassTask());

    /// <summary>
    /// A nearest-neighbour classifier of true and false that tunes itself for calibrated probabilities. It needs no settings.
    /// </summary>
    /// <inheritdoc cref="ChoquetKnnAuto(MulticlassClassificationCatalog.MulticlassClassificationTrainers, string, string, string?, TuningObjective)" path="/param"/>
    public static ChoquetKnnAutoTrainer ChoquetKnnAuto(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string featureColumnName = ChoquetKnnOptionsBase.DefaultFeatures,
        string? exampleWeightColumnName = null,
        TuningObjective objective = TuningObjective.LogLoss
    ) => catalog.ChoquetKnnAuto(AutoOptionsOf(labelColumnName, featureColumnName, exampleWeightColumnName, objective));

    /// <summary>A nearest-neighbour classifier of true and false that learns its effects, measure and votes.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, ChoquetKnnTrainer.Options)" path="/param"/>
    public static ChoquetKnnAutoTrainer ChoquetKnnAuto(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        ChoquetKnnAutoTrainer.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options, new BinaryTask());

    /// <summary>
    /// A nearest-neighbour regressor that learns its effects, measure and votes for the squared error. It needs no settings.
    /// </summary>
    /// <inheritdoc cref="ChoquetKnnAuto(MulticlassClassificationCatalog.MulticlassClassificationTrainers, string, string, string?, TuningObjective)" path="/param[@name!='objective']"/>
    public static ChoquetKnnAutoTrainer ChoquetKnnAuto(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string featureColumnName = ChoquetKnnOptionsBase.DefaultFeatures,
        string? exampleWeightColumnName = null
    ) => catalog.ChoquetKnnAuto(AutoOptionsOf(labelColumnName, featureColumnName, exampleWeightColumnName, default));

    /// <summary>A nearest-neighbour regressor that learns its effects, measure and votes for the squared error.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, ChoquetKnnTrainer.Options)" path="/param"/>
    public static ChoquetKnnAutoTrainer ChoquetKnnAuto(
        this RegressionCatalog.RegressionTrainers catalog,
        ChoquetKnnAutoTrainer.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options, new RegressionTask());

    /// <summary>A nearest-neighbour anomaly detector, which also finds similar rows. It needs no label.</summary>
    /// <param name="catalog">The anomaly detection trainers.</param>
    /// <param name="featureColumnName">A fixed-size vector of <see cref="float"/>.</param>
    /// <param name="falseAlarmRate">The share of ordinary rows that are called anomalies.</param>
    public static ChoquetKnnAnomalyTrainer ChoquetKnn(
        this AnomalyDetectionCatalog.AnomalyDetectionTrainers catalog,
        string featureColumnName = ChoquetKnnOptionsBase.DefaultFeatures,
        double falseAlarmRate = AnomalySettings.DefaultFalseAlarmRate
    ) =>
        catalog.ChoquetKnn(
            new ChoquetKnnAnomalyTrainer.Options { FeatureColumnName = featureColumnName, FalseAlarmRate = falseAlarmRate }
        );

    /// <summary>A nearest-neighbour anomaly detector with ids, or with more output columns.</summary>
    /// <inheritdoc cref="ChoquetKnn(MulticlassClassificationCatalog.MulticlassClassificationTrainers, ChoquetKnnTrainer.Options)" path="/param"/>
    public static ChoquetKnnAnomalyTrainer ChoquetKnn(
        this AnomalyDetectionCatalog.AnomalyDetectionTrainers catalog,
        ChoquetKnnAnomalyTrainer.Options options
    ) => new(MlNetBridge.EnvironmentOf(catalog), options);

    private static ChoquetKnnTrainer.Options OptionsOf(
        string label,
        string features,
        string? weight,
        int numberOfNeighbors,
        double alpha
    ) =>
        new()
        {
            LabelColumnName = label,
            FeatureColumnName = features,
            ExampleWeightColumnName = weight,
            NumberOfNeighbors = Check.AtLeast(numberOfNeighbors, 1),
            Alpha = Check.Within(alpha, 0, 1),
        };

    private static ChoquetKnnAutoTrainer.Options AutoOptionsOf(
        string label,
        string features,
        string? weight,
        TuningObjective objective
    ) =>
        new()
        {
            LabelColumnName = label,
            FeatureColumnName = features,
            ExampleWeightColumnName = weight,
            Objective = objective,
        };
}
