// The paper's four patients, under a measure that says fatigue and cough mean more together than apart.
using ChoquetML;
using Microsoft.ML;

const int Fever = 0,
    Fatigue = 1,
    Cough = 2;
var weights = new Dictionary<FeatureSet, double>
{
    [FeatureSet.Of()] = 0,
    [FeatureSet.Of(Fever)] = 0.1,
    [FeatureSet.Of(Fatigue)] = 0.2,
    [FeatureSet.Of(Cough)] = 0.2,
    [FeatureSet.Of(Fever, Fatigue)] = 0.2,
    [FeatureSet.Of(Fever, Cough)] = 0.2,
    [FeatureSet.Of(Fatigue, Cough)] = 0.5,
    [FeatureSet.Of(Fever, Fatigue, Cough)] = 1,
};
var measure = MonotoneMeasure.FromFunction(3, set => weights[set]);
Console.WriteLine($"Shapley values: {string.Join("  ", measure.ShapleyValues().Select(value => $"{value.Value:F1}"))}");
Console.WriteLine($"Obeys the triangle inequality: {measure.IsSubmodular()}");

// The distance on its own, without ML.NET.
Patient[] patients =
[
    new(0, 0.9f, 0.9f, "cold"),
    new(0.9f, 0.95f, 0.95f, "cold"),
    new(0, 1, 0, "no cold"),
    new(0.9f, 0, 0, "no cold"),
];
var index = new NeighborIndex(
    [.. patients.Select(patient => new double[] { patient.Fever, patient.Fatigue, patient.Cough })],
    new ChoquetDistance(measure)
);
double[,] distances = index.PairwiseDistances();
for (int row = 0; row < index.Count; row++)
{
    string line = string.Join("  ", Enumerable.Range(0, index.Count).Select(other => $"{distances[row, other]:F3}"));
    Console.WriteLine($"x{row + 1}  {line}  nearest: x{index.SearchAround(row, k: 1)[0].Row + 1}");
}

// The same measure in a trainer.
var ml = new MLContext();
var options = new ChoquetKnnTrainer.Options
{
    CustomMeasure = measure,
    Alpha = 0,
    Scaling = FeatureScaling.None,
    NumberOfNeighbors = 1,
};
var model = ml
    .Transforms.Conversion.MapValueToKey("Label", nameof(Patient.Diagnosis))
    .Append(ml.Transforms.Concatenate("Features", nameof(Patient.Fever), nameof(Patient.Fatigue), nameof(Patient.Cough)))
    .Append(ml.MulticlassClassification.Trainers.ChoquetKnn(options))
    .Fit(ml.Data.LoadFromEnumerable(patients))
    .LastTransformer.Model;

var explanation = model.ExplainPrediction([0.5f, 0.8f, 0.7f]);
var nearest = explanation.Neighbors[0];
Console.WriteLine(
    $"A new patient is predicted '{explanation.PredictedLabel}', being {nearest.Distance:F3} from x{nearest.Row + 1}:"
);
foreach (var (feature, amount) in model.Features.Zip(nearest.Contributions))
{
    Console.WriteLine($"  {feature.Name.PadRight(8)} {amount:F3}");
}

internal sealed record Patient(float Fever, float Fatigue, float Cough, string Diagnosis);
