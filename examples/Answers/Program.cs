// One table through four questions: why this answer, how sure, is this row strange, and what changes with new rows.
using ChoquetML;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext(seed: 0);
string path = Path.Combine(AppContext.BaseDirectory, "data", "diabetes.csv");
string[] names = File.ReadLines(path).First().Split(',')[..^1];
var data = ml.Data.LoadFromTextFile(
    path,
    [
        .. names.Select((name, column) => new TextLoader.Column(name, DataKind.Single, column)),
        new("Label", DataKind.Single, names.Length),
    ],
    separatorChar: ',',
    hasHeader: true
);
var (first, later, test) = (
    ml.Data.TakeRows(data, 100),
    ml.Data.TakeRows(ml.Data.SkipRows(data, 100), 200),
    ml.Data.SkipRows(data, 300)
);

var options = new ChoquetKnnAutoTrainer.Options { Coverage = 0.9, OutputNovelty = true };
var model = ml.Transforms.Concatenate("Features", names).Append(ml.Regression.Trainers.ChoquetKnnAuto(options)).Fit(first);
var patients = ml.Data.CreateEnumerable<Patient>(model.Transform(test), reuseRowObject: false).ToList();
var knn = model.GetChoquetKnnModel();

// Why: the pushes lead from a typical patient's prediction to this one's.
var why = knn.ExplainPrediction(patients[0].Features);
Console.WriteLine($"The first patient: {why.Scores[0]:F0}, where a typical one gets {why.BaseScore:F0}");
foreach (var push in why.Pushes.Take(3))
{
    Console.WriteLine($"  {push.Feature} is {push.Value}: {push.Amount:+0;-0}");
}

// How sure: about nine intervals in ten hold the truth.
int held = patients.Count(patient => patient.Label >= patient.Lower && patient.Label <= patient.Upper);
Console.WriteLine(
    $"Its interval is {patients[0].Lower:F0} to {patients[0].Upper:F0}. Intervals hold the truth for {held} of {patients.Count} patients"
);

// Is this row strange: a slipped decimal point is.
float[] mistyped = [.. patients[0].Features];
mistyped[Array.IndexOf(names, "bmi")] *= 10;
var doubt = knn.ExplainPrediction(mistyped);
Console.WriteLine(
    $"Its novelty is {patients[0].Novelty:F2}, and after a typing error {doubt.Novelty:F2}. Strange: {string.Join(", ", doubt.StrangeFeatures)}"
);

// New rows: they go through the same pipeline, and the model is fitted again. One patient also asks to be forgotten.
var updated = model.WithChoquetKnn(step => step.WithRows(model.Transform(later)).WithoutRows([17]));
foreach (var fitted in new[] { model, updated })
{
    double rSquared = ml.Regression.Evaluate(fitted.Transform(test)).RSquared;
    Console.WriteLine($"With {fitted.GetChoquetKnnModel().NumberOfTrainingRows} rows, R² is {rSquared:F2}");
}

internal sealed class Patient
{
    public float[] Features { get; set; } = [];

    public float Label { get; set; }

    public float Lower { get; set; }

    public float Upper { get; set; }

    public float Novelty { get; set; }
}
