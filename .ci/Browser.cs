// Fits and scores in WebAssembly, where nothing may start a thread. It throws if an answer is wrong.
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext();
var data = ml.Data.LoadFromEnumerable(
    Enumerable
        .Range(0, 120)
        .Select(row => new
        {
            X = (float)row,
            Shop = $"s{row % 3}",
            Amount = 2f * row,
            Label = row < 60 ? "low" : "high",
        })
        .ToArray()
);
var features = ml.Transforms.Categorical.OneHotEncoding("Shop").Append(ml.Transforms.Concatenate("Features", "X", "Shop"));
var keyed = features.Append(ml.Transforms.Conversion.MapValueToKey("Label"));

var classifier = keyed.Append(ml.MulticlassClassification.Trainers.ChoquetKnn()).Fit(data);
var regression = features.Append(ml.Regression.Trainers.ChoquetKnnAuto("Amount")).Fit(data);
uint key = classifier.Transform(data).GetColumn<uint>("PredictedLabel").Last();
var cautious = regression.WithChoquetKnn(knn => knn.WithCoverage(0.9));
float upper = cautious.Transform(data).GetColumn<float>("Upper").ElementAt(50);

if (!OperatingSystem.IsBrowser() || key != 2 || Math.Abs(upper - 100) > 10)
{
    throw new InvalidOperationException($"Wrong answers: key {key}, upper end {upper}.");
}

Console.WriteLine("fitted in WebAssembly");
