// Serves an iris model on loopback. Try:
// curl http://127.0.0.1:5080/predict --json '{"sepalLength":6.3,"sepalWidth":2.8,"petalLength":5.6,"petalWidth":2.1}'
using System.Text.Json;
using ChoquetML;
using Microsoft.ML;

// A real service would be deployed with its zip, from a training program or from "choquet train".
string modelPath = Path.Combine(AppContext.BaseDirectory, "iris.zip");
var ml = new MLContext();
var data = ml.Data.LoadTable(Path.Combine(AppContext.BaseDirectory, "data", "iris.csv"));
var pipeline = ml.Transforms.FeaturizeTable("species").Append(ml.MulticlassClassification.Trainers.ChoquetKnnAuto());
ml.Model.Save(pipeline.Fit(data), data.Schema, modelPath);

var predictor = TablePredictor.Load(modelPath);
var app = WebApplication.Create(args);
app.MapPost("/predict", (JsonElement flower) =>
{
    try
    {
        return Results.Ok(predictor.Predict(flower));
    }
    catch (FormatException error)
    {
        return Results.BadRequest(new { error = error.Message });
    }
});
app.Run(app.Configuration["urls"] ?? "http://127.0.0.1:5080");
