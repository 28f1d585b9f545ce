// Predicts the progression of diabetes with plain KNN, the paper's distance and Auto, on the same folds.
using ChoquetML;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext(seed: 0);
var data = ml.Data.LoadFromTextFile(
    Path.Combine(AppContext.BaseDirectory, "data", "diabetes.csv"),
    [new TextLoader.Column("Features", DataKind.Single, 0, 9), new TextLoader.Column("Label", DataKind.Single, 10)],
    separatorChar: ',',
    hasHeader: true
);

(string Name, IEstimator<ITransformer> Trainer)[] trainers =
[
    ("Manhattan", ml.Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Distance = DistanceKind.Manhattan })),
    ("ChoquetKnn", ml.Regression.Trainers.ChoquetKnn()),
    ("ChoquetKnnAuto", ml.Regression.Trainers.ChoquetKnnAuto()),
];
foreach (var (name, trainer) in trainers)
{
    var folds = ml.Regression.CrossValidate(data, trainer, numberOfFolds: 5, seed: 0);
    Console.WriteLine(
        $"{name.PadRight(15)} R² {folds.Average(fold => fold.Metrics.RSquared):F3}   RMSE {folds.Average(fold => fold.Metrics.RootMeanSquaredError):F1}"
    );
}

var model = ml.Regression.Trainers.ChoquetKnnAuto().Fit(data).Model;
Console.WriteLine(string.Join(Environment.NewLine, model.Choices));
Console.WriteLine(
    $"Most important: {string.Join(", ", model.Explain().Importance.Take(3).Select(importance => importance.Feature.Name))}"
);
