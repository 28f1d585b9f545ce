using System.Globalization;
using ChoquetML.Core.Common.Folds;

namespace ChoquetML.Tests;

/// <summary>The ten distances of the paper against the reference implementation, on public data.</summary>
[Trait("Category", "Statistics")]
public class OracleTests
{
    private static readonly Dictionary<string, (DistanceKind Distance, double Alpha)> Methods = new()
    {
        ["MAN"] = (DistanceKind.Manhattan, 0),
        ["CHI"] = (DistanceKind.ChiSquared, 0),
        ["MI"] = (DistanceKind.MutualInformation, 0),
        ["MAH1"] = (DistanceKind.MahalanobisManhattan, 0),
        ["MAH"] = (DistanceKind.Mahalanobis, 0),
        ["MAMI"] = (DistanceKind.MahalanobisMutualInformation, 0),
        ["WFR"] = (DistanceKind.WeightedFuzzyRough, 0),
        ["CFR"] = (DistanceKind.Choquet, 0),
        ["CFR.5"] = (DistanceKind.Choquet, 0.5),
        ["CFR1"] = (DistanceKind.Choquet, 1),
    };

    private readonly Lab _lab = new();

    public static TheoryData<string> MethodNames => [.. Methods.Keys];

    // MI is left to the test of its weights: on repeated values it depends on the jitter.
    [OracleTheory]
    [InlineData("paper/glass.csv", 1000, "MAN CHI MAH1 MAH MAMI WFR CFR CFR.5 CFR1")]
    [InlineData("paper/raisin.csv", 1000, "MAN CHI MAH1 MAH MAMI WFR CFR CFR.5 CFR1")]
    [InlineData("paper/transfusion.csv", 1000, "MAN CHI MAH1 MAH CFR CFR.5 CFR1")]
    [InlineData("large/segment.csv", 120, "MAN CFR.5")]
    [InlineData("large/wdbc.csv", 70, "CFR.5")]
    public void DistancesAgreeToFiveDigits(string file, int mostRows, string names)
    {
        var data = NumericCsv.Read(ReferenceData.Dataset(file));
        var (train, classes, test, methods) = (
            data.Rows.Skip(3).Take(mostRows).ToArray(),
            data.Classes.Skip(3).Take(mostRows).ToArray(),
            data.Rows[..3],
            names.Split(' ')
        );
        foreach (
            var (method, expected) in methods.Zip(
                Oracle.Ask(
                    "distances",
                    new
                    {
                        methods,
                        train,
                        classes,
                        test,
                    }
                )
            )
        )
        {
            // Models scale their measure to weigh 1, so the two agree up to one factor.
            var model = _lab.Classify(train, classes, OptionsOf(method)).Model;
            double[] actual =
            [
                .. test.SelectMany(query => train.Select(row => model.Distance(Lab.Floats(query), Lab.Floats(row)))),
            ];
            double factor = actual.Sum() / expected.Sum();
            Near.Equal(expected.Select(distance => distance * factor), actual, 1e-8, 1e-5);
        }
    }

    [ReferenceTheory]
    [MemberData(nameof(MethodNames))]
    public void AverageBalancedAccuracyMatchesTheOracle(string method)
    {
        string[][] table =
        [
            .. File.ReadLines(Path.Combine(ReferenceData.Root, "reference", "benchmark-expected.csv"))
                .Select(line => line.Split(',')),
        ];
        double expected = double.Parse(table[^1][Array.IndexOf(table[0], method)], CultureInfo.InvariantCulture);
        double actual = table[1..^1]
            .Average(row => CrossValidate(NumericCsv.Read(ReferenceData.Dataset($"paper/{row[0]}.csv")), method));
        double tolerance = method == "CFR.5" ? 0.006 : 0.008;

        // Where every weight is 0 the oracle's WFR guesses, and ours falls back to equal weights.
        Assert.InRange(actual, expected - tolerance, method == "WFR" ? expected + 0.03 : expected + tolerance);
    }

    private static ChoquetKnnTrainer.Options OptionsOf(string method) =>
        new()
        {
            Distance = Methods[method].Distance,
            Alpha = Methods[method].Alpha,
            Scaling = FeatureScaling.Range,
            Ties = TieRule.First,
        };

    /// <summary>
    /// Ten repeats of stratified 5-fold. It goes below ML.NET, whose set-up would take most of the time of 12,500 small fits.
    /// </summary>
    private static double CrossValidate(NumericCsv data, string method)
    {
        var table = new RowMatrix<float>(data.Rows.Length, data.Rows[0].Length, Lab.Floats(data.Rows.SelectMany(row => row)));
        int[] classes = data.Classes;
        var outcomes = Outcomes.OfClasses(classes, classes.Length);
        float[] scores = new float[outcomes.ClassCount];
        return Enumerable
            .Range(0, 50)
            .Average(run =>
            {
                var inTest = FoldAssignment
                    .Assign(classes, 5, seed: run / 5)
                    .Index()
                    .ToLookup(pair => pair.Item == run % 5, pair => pair.Index);
                int[] train = [.. inTest[false]];
                var predictor = KnnFitter
                    .Fit(
                        new Core.Common.Models.TrainingRows(
                            table.TakeRows(train),
                            new bool[table.Columns],
                            outcomes.TakeRows(train)
                        ),
                        OptionsOf(method).Settings(new MulticlassTask()),
                        Execution.Serial
                    )
                    .CreatePredictor();
                return inTest[true]
                    .GroupBy(row => classes[row])
                    .Average(group => group.Average(row => predictor.Predict(table[row], scores) == group.Key ? 1.0 : 0));
            });
    }
}
