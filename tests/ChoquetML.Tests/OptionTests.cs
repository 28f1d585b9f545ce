namespace ChoquetML.Tests;

/// <summary>Options that are refused, and a user's own measure.</summary>
public class OptionTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void BadOptionsAreRefusedAtConstructionByName()
    {
        var trainers = _lab.Context.MulticlassClassification.Trainers;
        string NameIn(ChoquetKnnTrainer.Options options) =>
            Assert.Throws<ArgumentOutOfRangeException>(() => trainers.ChoquetKnn(options)).ParamName!;

        Assert.Equal(
            "numberOfNeighbors",
            Assert.Throws<ArgumentOutOfRangeException>(() => trainers.ChoquetKnn(numberOfNeighbors: 0)).ParamName
        );
        Assert.Equal(
            ["NumberOfNeighbors", "Alpha", "Alpha", "NumberOfThreads", "Distance", "MinkowskiPower"],
            [
                NameIn(new() { NumberOfNeighbors = 0 }),
                NameIn(new() { Alpha = 1.5 }),
                NameIn(new() { Alpha = double.NaN }),
                NameIn(new() { NumberOfThreads = 0 }),
                NameIn(new() { Distance = (DistanceKind)99 }),
                NameIn(new() { MinkowskiPower = 0.5 }),
            ]
        );
        Assert.Contains(
            "ClassBalanced",
            Assert
                .Throws<ArgumentException>(() =>
                    _lab.Context.Regression.Trainers.ChoquetKnn(
                        new ChoquetKnnTrainer.Options { Votes = VoteWeighting.ClassBalanced }
                    )
                )
                .Message
        );
    }

    [Fact]
    public void ACustomMeasureIsNormalizedSavedAndCheckedForWidth()
    {
        var options = new ChoquetKnnTrainer.Options
        {
            CustomMeasure = MonotoneMeasure.FromFunction(2, set => set.Count * set.Count),
            Alpha = 0,
        };
        Near.Equal(
            [0, 0.25, 0.25, 1],
            Lab.StepOf(
                    Lab.Reload(
                        _lab.Classify(
                            [
                                [0, 1],
                                [1, 0],
                            ],
                            [0, 1],
                            options
                        )
                    )
                )
                .Model.IntegratedMeasure()
                .ToTable()
        );
        Assert.Contains(
            "2 features, but the data has 1",
            Assert
                .Throws<ArgumentException>(() =>
                    _lab.Classify(
                        [
                            [0],
                            [1],
                        ],
                        [0, 1],
                        options
                    )
                )
                .Message
        );
    }

    [Fact]
    public void AWideMeasureGivenAsCodePredictsButSaysItCannotBeSaved()
    {
        double[][] rows = new Random(1).Rows(2, 25);
        var model = _lab.Classify(
            rows,
            [0, 1],
            new() { CustomMeasure = MonotoneMeasure.FromFunction(25, set => Math.Sqrt(set.Count)), NumberOfNeighbors = 1 }
        );
        Assert.Equal([0, 1], _lab.Predict(model, rows));
        Assert.Contains(_lab.Warnings, warning => warning.Contains("cannot be saved"));
        Assert.Contains("FromMobius", Assert.Throws<NotSupportedException>(() => Lab.Zip(model)).Message);
    }
}
