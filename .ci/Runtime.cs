// Usage: Runtime MODEL.onnx IRIS.csv PREDICTIONS.csv
// Fails unless ONNX Runtime gives the labels and scores that the tool wrote.
using System.Globalization;
using ChoquetML.Testing;

string[][] table = [.. File.ReadLines(args[1]).Select(line => line.Split(','))];
string[][] predictions = [.. File.ReadLines(args[2]).Skip(1).Select(line => line.Split(','))];
float[] Column(string name) => [.. table[1..].Select(row => Number(row[Array.IndexOf(table[0], name)]))];

using var onnx = new OnnxRunner(File.ReadAllBytes(args[0]), predictions.Length, Column);
bool hasSameLabels = onnx.Output<string>("PredictedLabel").SequenceEqual(predictions.Select(row => row[1]));
float difference = onnx.Output<float>("Score")
    .Zip(predictions.SelectMany(row => row[2..]), (own, text) => Math.Abs(own - Number(text)))
    .Max();
Console.WriteLine($"The same labels: {hasSameLabels}. The largest difference in a score: {difference}.");
return hasSameLabels && difference < 1e-4 ? 0 : 1;

static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);
