using ChoquetML.Tests.Featurization;
using MathNet.Numerics.Distributions;

namespace ChoquetML.Tests.Shifts;

/// <summary>Queries past the last date of training.</summary>
public class LaterRowTests
{
    private const int Days = 800;
    private const int LaterDays = 200;

    private static readonly DateTime Start = new(2021, 1, 1);

    // Growth of 0.05 a day and a season, with noise of size 1.
    private static readonly Sale[] Growing = Sales(1, (day, _) => (0.05 * day) + (3 * Math.Sin(2 * Math.PI * day / 365.25)));
    private static readonly Lazy<ITransformer> OfGrowing = new(() => Defaults.Regress(Growing[..Days].View()));

    [Fact]
    public void ATrendGoesOnBeyondTheLabelsOfTraining()
    {
        var later = OfGrowing.Value.Outcomes(Growing[Days..].View());

        // The last level would miss by 0.05 · 200 / √3, which is 5.8.
        Assert.InRange(later.Error(), 0.9, 2.5);
        Assert.True(later.Max(each => each.Score) > Growing[..Days].Max(sale => sale.Y));
        Assert.InRange(later.Held(), 0.85, 1);
        Assert.Equal("Day", OfGrowing.Value.GetChoquetKnnModel().TimeColumnName);
        string.Join('\n', OfGrowing.Value.GetChoquetKnnModel().Choices).AssertMentions("Later rows", "'Day'", "trend goes on");
    }

    [Fact]
    public void QueriesInsideThePeriodAreAsSharpAsTheNoiseAllows()
    {
        var inside = OfGrowing.Value.Outcomes(
            Sales(2, (day, _) => (0.05 * day) + (3 * Math.Sin(2 * Math.PI * day / 365.25)))[..Days].View()
        );

        // Nine tenths of a standard normal variable lie in a width of 3.29.
        Assert.InRange(inside.Width(), 3, 3.8);
        Assert.InRange(inside.Held(), 0.87, 0.94);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Category", "Statistics")]
    public void IntervalsHoldOnRandomWalksAndWidenWithTheHorizon(bool isPaper)
    {
        Outcome[][] walks =
        [
            .. Enumerable
                .Range(1, 8)
                .Select(Walk)
                .Select(sales => Defaults.Regress(sales[..Days].View(), isPaper: isPaper).Outcomes(sales[Days..].View())),
        ];

        Assert.InRange(walks.Average(later => later.Held()), 0.8, 0.99);
        Assert.True(walks.Average(later => later[^20..].Width() / later[..20].Width()) > 1.2);
    }

    [Fact]
    public void ALaterDateAloneIsNotStrangeButAnOddPriceStillIs()
    {
        var model = OfGrowing.Value.WithChoquetKnn(knn => knn.WithOutputNovelty());
        double Strange(IEnumerable<Sale> sales) =>
            model.Transform(sales.View()).GetColumn<float>("Novelty").Average(novelty => novelty > 0.95 ? 1 : 0);

        Assert.InRange(Strange(Growing[Days..]), 0, 0.1);
        Assert.Equal(1, Strange(Growing[Days..].Select(sale => sale with { Price = 40 })));
    }

    [Fact]
    public void ShuffledLabelsGiveNoTrend()
    {
        float[] labels = [.. Growing[..Days].Select(sale => sale.Y)];
        new Random(1).Shuffle(labels);

        var model = Defaults.Regress(Growing.Zip(labels, (sale, label) => sale with { Y = label }).View());

        Assert.Null(model.GetChoquetKnnModel().TimeColumnName);
        Assert.All(model.Outcomes(Growing[Days..].View()), each => Assert.Equal(labels.Average(), each.Score, 0.5));
    }

    [Fact]
    public void AYearIsATimeAndAnyNumberCanBeNamedAsOne()
    {
        IDataView Counted(int first, Range days) =>
            Growing.Select((sale, day) => new Counted(first + (day / 25), sale.Price, sale.Y)).ToArray()[days].View();
        var named = new MLContext().Regression.Trainers.ChoquetKnnAuto(
            new() { TimeColumnName = nameof(LaterRowTests.Counted.Period) }
        );

        var byYear = Defaults.Regress(Counted(1980, ..Days));
        var byName = Defaults.Fit(Counted(0, ..Days), named, null);
        var unnamed = Defaults.Regress(Counted(0, ..Days));

        Assert.Equal(
            ["Period", "Period", null],
            new[] { byYear, byName, unnamed }.Select(model => model.GetChoquetKnnModel().TimeColumnName)
        );
        Near.Equal(byYear.Outcomes(Counted(1980, Days..)).Error(), byName.Outcomes(Counted(0, Days..)).Error(), relative: 0.02);
    }

    [Fact]
    public void ATimeThatIsNoFeatureIsRefused()
    {
        var trainer = new MLContext().Regression.Trainers.ChoquetKnnAuto(new() { TimeColumnName = "Week" });

        Assert.ThrowsAny<ArgumentException>(() => Defaults.Fit(Growing.View(), trainer, null)).Message.AssertMentions("'Week'");
    }

    [Fact]
    public void ThePapersPredictionsDoNotDependOnWhatIsATime()
    {
        var model = Defaults.Regress(Growing[..Days].View(), isPaper: true);
        var featurized = ((TransformerChain<ITransformer>)model).First().Transform(Growing[..Days].View());
        var otherTime = new MLContext()
            .Regression.Trainers.ChoquetKnn(new() { TimeColumnName = nameof(Sale.Price) })
            .Fit(featurized);

        var scored = model.Transform(Growing[Days..].View());

        Assert.Equal(Lab.ScoresOf(otherTime.Transform(scored)), Lab.ScoresOf(scored));
    }

    [Fact]
    public void AZipAnExplanationAndAGraphAgreeOnLaterNumbers() =>
        Defaults.AssertAllAgree(OfGrowing.Value, Growing.Where((_, day) => day % 25 == 0).Reverse().View());

    [Fact]
    public void ClassesThatDriftGetSetsThatHoldAndAgreeEverywhere()
    {
        var graded = Array.ConvertAll(Walk(3), sale => new Graded(sale.Day, sale.Price, sale.Y > 100 ? "high" : "low"));

        var model = Defaults.Classify(graded[..Days].View());

        Assert.Equal("Day", model.GetChoquetKnnModel().TimeColumnName);
        Assert.InRange(model.HeldInSets(graded[Days..].View()), 0.85, 1);
        Defaults.AssertAllAgree(model, graded.Where((_, day) => day % 25 == 0).View());
    }

    [Fact]
    public void AnUpdateMovesTheEndOfThePeriod()
    {
        const int Known = Days + 100;
        var model = OfGrowing.Value;
        var last = Growing[Known..].View();

        var updated = model.WithChoquetKnn(knn => knn.WithRows(model.Transform(Growing[Days..Known].View())));

        Near.Equal(
            Defaults.Regress(Growing[..Known].View()).Outcomes(last).Error(),
            updated.Outcomes(last).Error(),
            relative: 0.05
        );
        Assert.Single(updated.GetChoquetKnnModel().Choices, note => note.StartsWith("Later rows", StringComparison.Ordinal));
    }

    private static Sale[] Walk(int seed)
    {
        double level = 0;
        return Sales(seed, (_, random) => level += Normal.Sample(random, 0, 0.3));
    }

    private static Sale[] Sales(int seed, Func<int, Random, double> levelOn)
    {
        var random = new Random(seed);
        Sale On(int day)
        {
            double price = 4 * random.NextDouble();
            return new(
                Start.AddDays(day),
                (float)price,
                (float)(104 + levelOn(day, random) - (2 * price) + Normal.Sample(random, 0, 1))
            );
        }

        return [.. Enumerable.Range(0, Days + LaterDays).Select(On)];
    }

    private sealed record Sale(DateTime Day, float Price, float Y);

    private sealed record Counted(float Period, float Price, float Y);

    private sealed record Graded(DateTime Day, float Price, string Y);
}
