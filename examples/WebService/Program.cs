// Serves an iris model on loopback. Try: curl
// "http://127.0.0.1:5080/predict?sepalLength=6.3&sepalWidth=2.8&petalLength=5.6&petalWidth=2.1"
using Microsoft.Extensions.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

// A real service would be deployed with its zip, from a training program or from "choquet train".
string modelPath = Path.Combine(AppContext.BaseDirectory, "iris.zip");
var ml = new MLContext();
var data = ml.Data.LoadFromTextFile<Iris>(
    Path.Combine(AppContext.BaseDirectory, "data", "iris.csv"),
    separatorChar: ',',
    hasHeader: true
);
var pipeline = ml
    .Transforms.Conversion.MapValueToKey("Label", nameof(Iris.Species))
    .Append(ml.MulticlassClassification.Trainers.ChoquetKnnAuto())
    .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"));
ml.Model.Save(pipeline.Fit(data), data.Schema, modelPath);

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddPredictionEnginePool<Iris, Prediction>().FromFile(modelPath);
var app = builder.Build();

app.MapGet(
    "/predict",
    (PredictionEnginePool<Iris, Prediction> pool, float sepalLength, float sepalWidth, float petalLength, float petalWidth) =>
    {
        var prediction = pool.Predict(new Iris { Features = [sepalLength, sepalWidth, petalLength, petalWidth] });
        return float.IsNaN(prediction.Score[0])
            ? Results.BadRequest("Give the four lengths as finite numbers.")
            : Results.Ok(new { species = prediction.PredictedLabel, probability = prediction.Score.Max() });
    }
);
app.Run(app.Configuration["urls"] ?? "http://127.0.0.1:5080");

internal sealed class Iris
{
    [LoadColumn(0, 3), VectorType(4)]
    public float[] Features { get; set; } = [];

    [LoadColumn(4)]
    public string Species { get; set; } = "";
}

internal sealed class Prediction
{
    public string PredictedLabel { get; set; } = "";
    public float[] Score { get; set; } = [];
}
