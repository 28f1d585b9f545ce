namespace ChoquetML.Tests;

/// <summary>How far balanced accuracy, the default objective, favours a class.</summary>
[Trait("Category", "Statistics")]
public class ClassBalanceTests
{
    private readonly Lab _lab = new();

    public static TheoryData<string> Trainers => ["auto", "tuned votes", "balanced votes"];

    [Theory]
    [InlineData("auto", 2)]
    [InlineData("auto", 5)]
    [InlineData("tuned votes", 2)]
    public void RareClassesThatNothingPredictsDoNotTakeOver(string trainer, int rowsOfEach)
    {
        var (rows, classes) = TwoClasses(800, seed: 1);
        var test = TwoClasses(2000, seed: 2);
        double Accuracy() =>
            _lab.Predict(Lab.Reload(Fit(trainer, rows, classes)), test.Rows)
                .Zip(test.Classes)
                .Average(pair => pair.First == pair.Second ? 1.0 : 0);
        double withoutRare = Accuracy();

        Array.Fill(classes, 2, 0, rowsOfEach);
        Array.Fill(classes, 3, rowsOfEach, rowsOfEach);

        Near.Equal(withoutRare, Accuracy(), absolute: 0.03);
    }

    [Fact]
    public void ARareClassThatLiesApartIsStillFound()
    {
        var (rows, classes) = TwoClasses(800, seed: 1);
        foreach (int row in Enumerable.Range(0, 4))
        {
            rows[row][1] += 2;
            classes[row] = 2;
        }

        Assert.Equal([2], _lab.Predict(Fit("auto", rows, classes), [0.5, 2.5, 0.5]));
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void AHeavyClassIsFavoured(string trainer)
    {
        static (double[][] Rows, int[] Classes) Overlapping(int seed)
        {
            double[][] rows = new Random(seed).Rows(900, 2);
            int[] classes = [.. rows.Select((_, row) => row % 3)];
            return ([.. rows.Zip(classes, (row, label) => new[] { row[0] + (0.1 * label), row[1] })], classes);
        }

        var (rows, classes) = Overlapping(1);
        var test = Overlapping(2);
        double RecallOfMiddle(double weight) =>
            _lab.Predict(Fit(trainer, rows, classes, [.. classes.Select(label => label == 1 ? weight : 1)]), test.Rows)
                .Where((_, row) => test.Classes[row] == 1)
                .Average(label => label == 1 ? 1.0 : 0);

        Assert.InRange(RecallOfMiddle(1), 0, 0.6);
        Assert.InRange(RecallOfMiddle(20), 0.85, 1);
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void WeightsThatBalanceTheClassesDoNotDoSoTwice(string trainer)
    {
        // One row in five is of class 1, and balance puts the border at 0.5.
        var random = new Random(1);
        double[][] rows = random.Rows(1500, 1);
        int[] classes = [.. rows.Select(row => random.NextDouble() < 0.4 * row[0] ? 1 : 0)];
        double weight = classes.Count(label => label == 0) / (double)classes.Sum();
        double ShareOfRare(double[]? weights) =>
            _lab.Predict(Fit(trainer, rows, classes, weights), new Random(2).Rows(1000, 1)).Average();

        Near.Equal(ShareOfRare(null), ShareOfRare([.. classes.Select(label => label == 1 ? weight : 1)]), absolute: 0.12);
    }

    private static (double[][] Rows, int[] Classes) TwoClasses(int count, int seed)
    {
        var random = new Random(seed);
        double[][] rows = random.Rows(count, 3);
        return (rows, [.. rows.Select(row => random.NextDouble() < row[0] ? 1 : 0)]);
    }

    private ChoquetKnnTransformer Fit(string trainer, double[][] rows, int[] classes, double[]? weights = null)
    {
        var trainers = _lab.Context.MulticlassClassification.Trainers;
        var votes = new ChoquetKnnTrainer.Options
        {
            ExampleWeightColumnName = nameof(Example.Weight),
            Votes = trainer == "tuned votes" ? VoteWeighting.Tuned : VoteWeighting.ClassBalanced,
            Objective = TuningObjective.BalancedAccuracy,
        };
        return _lab.Fit(
            trainer == "auto"
                ? trainers.ChoquetKnnAuto(exampleWeightColumnName: nameof(Example.Weight), objective: votes.Objective)
                : trainers.ChoquetKnn(votes),
            rows,
            classes,
            weights
        );
    }
}
