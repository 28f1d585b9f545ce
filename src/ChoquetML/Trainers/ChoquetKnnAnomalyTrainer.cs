using ChoquetML.Core.Anomalies;
using ChoquetML.Trainers;

namespace ChoquetML;

/// <summary>Trains a nearest-neighbour anomaly detector. It needs no label and no settings, and its rows may hold anomalies.</summary>
/// <remarks>
/// <para>Input: a fixed-size vector of <see cref="float"/>. It needs no normalization.</para>
/// <para>
/// Output: <c>Score</c>, about 0 for a typical row and higher for an odder one, and the <see cref="bool"/> <c>PredictedLabel</c>,
/// whether that is above <see cref="ChoquetKnnModelParameters.AnomalyThreshold"/>. A query that is all missing or has an infinite
/// value gets NaN and false.
/// </para>
/// <para>
/// If training has a <c>Label</c> of one or two values, <c>Transform</c> gives it as 0 for the commoner and 1 for any other, which
/// is what <c>AnomalyDetection.Evaluate</c> needs.
/// </para>
/// <para>The model contains the training rows, and its neighbours are the most similar ones. It does not export to ONNX.</para>
/// </remarks>
public sealed class ChoquetKnnAnomalyTrainer : IEstimator<ChoquetKnnTransformer>
{
    private readonly KnnEstimator _estimator;

    internal ChoquetKnnAnomalyTrainer(IHostEnvironment environment, Options options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var task = new AnomalyTask();
        task.ForLabels(options.GroupColumnName is not null, nameof(options.GroupColumnName));
        var settings = options.CommonSettings() with { Distance = DistanceKind.Manhattan, Scaling = FeatureScaling.RankBlend };
        double rate = AnomalySettings.Checked(options.FalseAlarmRate, nameof(options.FalseAlarmRate));
        _estimator = new KnnEstimator(environment, task, options, settings)
        {
            Anomalies = new AnomalySettings(rate, settings.Computation == Computation.Exact, settings.Seed),
        };
    }

    /// <summary>Fits the scaling, and finds the threshold by scoring the rows, each without itself.</summary>
    public ChoquetKnnTransformer Fit(IDataView input) => _estimator.Fit(input);

    /// <inheritdoc cref="ChoquetKnnTrainer.GetOutputSchema"/>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _estimator.GetOutputSchema(inputSchema);

    /// <summary>The detector's settings. No label is learned from, and an example weight only leaves a row out, if it is 0.</summary>
    public sealed class Options : ChoquetKnnOptionsBase
    {
        /// <summary>The share of new rows, if they are like those of training, whose <c>PredictedLabel</c> is true.</summary>
        public double FalseAlarmRate { get; set; } = AnomalySettings.DefaultFalseAlarmRate;
    }
}
