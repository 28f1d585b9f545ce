// Usage: Consumer train|score IRIS.csv MODEL.zip
// Prints every row's label and scores, from a model that it has trained and saved, or loaded.
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext();
string[] features = ["sepal_length", "sepal_width", "petal_length", "petal_width"];
TextLoader.Column[] columns =
[
    .. features.Select((name, i) => new TextLoader.Column(name, DataKind.Single, i)),
    new("species", DataKind.String, 4),
];
var data = ml.Data.LoadFromTextFile(args[1], columns, separatorChar: ',', hasHeader: true);
var scored = (args[0] == "train" ? Train() : ml.Model.Load(args[2], out _)).Transform(data);
foreach (var (label, scores) in scored.GetColumn<string>("PredictedLabel").Zip(scored.GetColumn<float[]>("Score")))
{
    Console.WriteLine($"{label} {string.Join(' ', scores)}");
}

ITransformer Train()
{
    var model = ml
        .Transforms.Conversion.MapValueToKey("Label", "species")
        .Append(ml.Transforms.Concatenate("Features", features))
        .Append(ml.MulticlassClassification.Trainers.ChoquetKnn())
        .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
        .Fit(data);
    ml.Model.Save(model, data.Schema, args[2]);
    return model;
}
