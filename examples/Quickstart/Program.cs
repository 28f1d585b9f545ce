// Trains on the glass data, evaluates, saves a model zip, loads it again, predicts and explains.
using ChoquetML;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext(seed: 0);
var data = ml.Data.LoadFromTextFile<Glass>(
    Path.Combine(AppContext.BaseDirectory, "data", "glass.csv"),
    separatorChar: ',',
    hasHeader: true
);

var pipeline = ml
    .Transforms.Conversion.MapValueToKey("Label", nameof(Glass.Type))
    .Append(ml.Transforms.Concatenate("Features", "RI", "Na", "Mg", "Al", "Si", "K", "Ca", "Ba", "Fe"))
    .Append(ml.MulticlassClassification.Trainers.ChoquetKnn(numberOfNeighbors: 5, alpha: 0.5))
    .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"));

// ML.NET's own folds are not stratified, which matters with a class of only nine rows.
var folds = ml.MulticlassClassification.CrossValidateStratified(data, pipeline, stratificationColumnName: nameof(Glass.Type));
Console.WriteLine($"Accuracy           {folds.Average(fold => fold.Metrics.MicroAccuracy):F3}");
Console.WriteLine($"Balanced accuracy  {folds.Average(fold => fold.Metrics.MacroAccuracy):F3}");
Console.WriteLine($"Log-loss           {folds.Average(fold => fold.Metrics.LogLoss):F3}");
Console.WriteLine(folds[0].Metrics.ConfusionMatrix.GetFormattedConfusionTable());

string path = Path.Combine(AppContext.BaseDirectory, "glass.zip");
ml.Model.Save(pipeline.Fit(data), data.Schema, path);
Console.WriteLine($"Saved {path}");

var loaded = ml.Model.Load(path, out _);
using var engine = ml.Model.CreatePredictionEngine<Glass, Prediction>(loaded);
var prediction = engine.Predict(
    new Glass
    {
        RI = 1.5165f,
        Na = 14.4f,
        Mg = 0,
        Al = 2.0f,
        Si = 73.2f,
        K = 0,
        Ca = 8.7f,
        Ba = 1.1f,
        Fe = 0,
    }
);
Console.WriteLine($"Predicted: {prediction.PredictedLabel} ({prediction.Score.Max():F2})");

var model = loaded.GetChoquetKnnModel();
foreach (var importance in model.Explain().Importance.Take(3))
{
    Console.WriteLine($"{importance.Feature.Name} carries {importance.ShapleyValue.Value:P0} of the distance");
}

internal sealed class Glass
{
    [LoadColumn(0)]
    public float RI { get; set; }

    [LoadColumn(1)]
    public float Na { get; set; }

    [LoadColumn(2)]
    public float Mg { get; set; }

    [LoadColumn(3)]
    public float Al { get; set; }

    [LoadColumn(4)]
    public float Si { get; set; }

    [LoadColumn(5)]
    public float K { get; set; }

    [LoadColumn(6)]
    public float Ca { get; set; }

    [LoadColumn(7)]
    public float Ba { get; set; }

    [LoadColumn(8)]
    public float Fe { get; set; }

    [LoadColumn(9)]
    public string Type { get; set; } = "";
}

internal sealed class Prediction
{
    public string PredictedLabel { get; set; } = "";
    public float[] Score { get; set; } = [];
}
