using ChoquetML;
using ChoquetML.Core.Anomalies;

namespace Microsoft.ML;

public static partial class ChoquetKnnCatalog
{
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
    /// <param name="catalog">The anomaly detection trainers.</param>
    /// <param name="options">The settings, which are checked and copied.</param>
    public static ChoquetKnnAnomalyTrainer ChoquetKnn(
        this AnomalyDetectionCatalog.AnomalyDetectionTrainers catalog,
        ChoquetKnnAnomalyTrainer.Options options
    ) => new(EnvironmentOf(catalog), options);
}
