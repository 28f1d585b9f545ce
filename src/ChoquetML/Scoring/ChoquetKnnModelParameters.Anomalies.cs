using ChoquetML.Core.Anomalies;

namespace ChoquetML;

public sealed partial class ChoquetKnnModelParameters
{
    /// <summary>The <c>Score</c> above which an anomaly detector's <c>PredictedLabel</c> is true; null for other models.</summary>
    public float? AnomalyThreshold => Contents.Detector?.Threshold;

    /// <summary>The share of ordinary rows that are to lie above <see cref="AnomalyThreshold"/>; null for other models.</summary>
    public double? FalseAlarmRate => Contents.Detector?.Settings.FalseAlarmRate;

    internal AnomalyModel Detector =>
        Contents.Detector
        ?? throw new InvalidOperationException(
            "This needs an anomaly detector. Train one with ml.AnomalyDetection.Trainers.ChoquetKnn()."
        );

    /// <summary>
    /// The anomaly score of each of <see cref="TrainingRows"/>, judged without itself. <c>Transform</c> would find each row among its
    /// own neighbours, and score it too low. A row without any value gets NaN.
    /// </summary>
    /// <param name="numberOfThreads">All cores by default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The model is no anomaly detector.</exception>
    public float[] ScoreTrainingRows(int? numberOfThreads = null, CancellationToken cancellationToken = default)
    {
        var detector = Detector;
        float[] scores = new float[NumberOfTrainingRows];
        Execution
            .With(numberOfThreads, cancellationToken)
            .For(scores.Length, row =>
                scores[row] = Contents.IsUsable(detector.Stored.Values[row])
                    ? detector.Scorer.Score(detector.QueryOf(row))
                    : float.NaN
            );
        return scores;
    }

    /// <summary>Why a training row has its score in <see cref="ScoreTrainingRows"/>, and the other rows that are most like it.</summary>
    /// <param name="row">The row's position in the training data.</param>
    /// <exception cref="InvalidOperationException">The model is no anomaly detector.</exception>
    public PredictionExplanation ExplainTrainingRow(int row) => new(Contents, Detector.QueryOf(PlaceOf(row, nameof(row))));
}
