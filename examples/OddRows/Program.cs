// Finds the odd rows of a table without a label, says why each is odd, and lists the most similar rows.
using ChoquetML;
using Microsoft.ML;

var random = new Random(1);
List<Person> people = [.. Enumerable.Range(1, 1000).Select(number => Ordinary($"P-{number:0000}"))];

// Three mistakes. In the first, each value is ordinary on its own.
people[99] = people[99] with { Age = 4, Status = "married", Height = 102, Income = 0 };
people[499] = people[499] with { Age = 40, Status = "married", Height = 1.78f, Income = 41_000 };
people[799] = people[799] with { Age = 35, Status = "singel", Height = 170, Income = 38_000 };

var ml = new MLContext(seed: 0);
var model = ml
    .Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { IdColumnName = "Id" })
    .Append(ml.AnomalyDetection.Trainers.ChoquetKnn())
    .Fit(ml.Data.LoadFromEnumerable(people));

// The table's own rows, each judged without itself.
var detector = model.GetChoquetKnnModel();
Console.WriteLine($"A score above {detector.AnomalyThreshold:F1} is an anomaly.");
var ranked = detector.TrainingRows.Zip(detector.ScoreTrainingRows(), (row, score) => (Row: row, Score: score));
foreach (var (row, score) in ranked.OrderByDescending(each => each.Score).Take(3))
{
    var why = detector.ExplainTrainingRow(row);
    Console.WriteLine($"{detector.IdOf(row)} scores {score:F1}: {string.Join("; ", why.OddValues)}");
    Console.WriteLine($"  Most similar: {string.Join(", ", why.Neighbors.Select(neighbor => neighbor.Id))}");
}

// New rows go through the pipeline, as with any ML.NET model.
var engine = ml.Model.CreatePredictionEngine<Person, Verdict>(model);
foreach (var person in new Person[] { new("new-1", 52, "married", 168, 47_000), new("new-2", 9, "single", 131, 60_000) })
{
    var verdict = engine.Predict(person);
    Console.WriteLine($"{person.Id} scores {verdict.Score:F1}: {(verdict.PredictedLabel ? "an anomaly" : "ordinary")}");
}

Person Ordinary(string id)
{
    int age = random.Next(1, 80);
    bool isAdult = age >= 20;
    return new Person(
        id,
        age,
        Status: isAdult && random.Next(3) > 0 ? "married" : "single",
        Height: Math.Min(172, 78 + (6 * age)) + random.Next(-12, 13),
        Income: isAdult ? 1000 * random.Next(20, 70) : 0
    );
}

internal sealed record Person(string Id, float Age, string Status, float Height, float Income);

internal sealed class Verdict
{
    public float Score { get; set; }

    public bool PredictedLabel { get; set; }
}
