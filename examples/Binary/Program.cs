// Predicts whether diabetes will progress far within a year, and trades precision for recall with the threshold.
using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

const float FarProgression = 200;

var ml = new MLContext(seed: 0);
var patients = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "data", "diabetes.csv"))
    .Skip(1)
    .Select(line => Array.ConvertAll(line.Split(','), cell => float.Parse(cell, CultureInfo.InvariantCulture)))
    .Select(values => new Patient { Features = values[..^1], Label = values[^1] > FarProgression });
var data = ml.Data.LoadFromEnumerable(patients.ToList());
var trainer = ml.BinaryClassification.Trainers.ChoquetKnnAuto();

var folds = ml.BinaryClassification.CrossValidateStratified(data, trainer);
Console.WriteLine($"Cross-validated AUC {folds.Average(fold => fold.Metrics.AreaUnderRocCurve):F3}");

var split = ml.Data.TrainTestSplit(data, testFraction: 0.3, seed: 1);
var model = trainer.Fit(split.TrainSet);
foreach (float threshold in new[] { 0.5f, 0.3f, 0.1f })
{
    var metrics = ml.BinaryClassification.Evaluate(model.WithThreshold(threshold).Transform(split.TestSet));
    Console.WriteLine($"Threshold {threshold:F1}: precision {metrics.PositivePrecision:F2}, recall {metrics.PositiveRecall:F2}");
}

using var engine = ml.Model.CreatePredictionEngine<Patient, Outlook>(model);
var outlook = engine.Predict(patients.First());
Console.WriteLine($"First patient: {outlook.PredictedLabel}, with a probability of {outlook.Probability:F2}");

internal sealed class Patient
{
    [VectorType(10)]
    public float[] Features { get; set; } = [];

    public bool Label { get; set; }
}

internal sealed class Outlook
{
    public bool PredictedLabel { get; set; }

    public float Probability { get; set; }
}
