using MathNet.Numerics.Distributions;

namespace ChoquetML.Tests.Shifts;

/// <summary>Queries that lack a value which every training row had, or that have a new category.</summary>
public class GapTests
{
    private static readonly string[] Regions = ["north", "south", "east", "west"];

    // The size and the region decide the price, with noise of size 1. The floor has no part in it.
    private static readonly Flat[] Training = Flats(600, seed: 1);
    private static readonly Flat[] Queries = Flats(600, seed: 2);

    [Theory]
    [InlineData("size", false)]
    [InlineData("region", false)]
    [InlineData("new region", false)]
    [InlineData("both", false)]
    [InlineData("size", true)]
    [InlineData("new region", true)]
    public void IntervalsHoldWithoutAValueThatMatters(string gap, bool isPaper)
    {
        var model = Defaults.Regress(Training.View(), isPaper: isPaper);

        Assert.InRange(model.Outcomes(Queries.Select(flat => Without(gap, flat)).View()).Held(), 0.86, 0.95);
    }

    [Fact]
    public void AValueThatDoesNotMatterCostsNothing()
    {
        var model = Defaults.Regress(Training.View());

        var blanked = model.Outcomes(Queries.Select(flat => flat with { Floor = float.NaN }).View());

        Near.Equal(model.Outcomes(Queries.View()).Width(), blanked.Width(), relative: 0.03);
    }

    [Fact]
    public void WithoutTheValueThatDecidesAClassItsProbabilityIsItsShare()
    {
        IDataView Graded(IEnumerable<Flat> flats, Func<Flat, float> size) =>
            flats.Select(flat => new GradedFlat(size(flat), flat.Floor, flat.Size > 7 ? "large" : "small")).View();
        var model = Defaults.Classify(Graded(Training, flat => flat.Size));

        var blanked = Graded(Queries, _ => float.NaN);

        // Sizes are uniform from 0 to 10.
        int large = model.GetChoquetKnnModel().ClassNames.ToList().IndexOf("large");
        Assert.All(Lab.ScoresOf(model.Transform(blanked)), scores => Assert.InRange(scores[large], 0.2, 0.4));
        Assert.InRange(model.HeldInSets(blanked), 0.87, 1);
        Defaults.AssertAllAgree(model, Graded(Queries[..20], flat => flat.Y > 50 ? float.NaN : flat.Size));
    }

    [Fact]
    public void ANewCategoryDoesNotInheritWhatAnEmptyCellMeant()
    {
        var random = new Random(1);
        string[] cards = ["visa", "amex", "paypal", ""];
        Payment Draw(string card) =>
            new(card, random.NextSingle(), random.NextDouble() < (card == "" ? 0.95 : 0.05) ? "fraud" : "fair");
        var model = Defaults.Classify(Enumerable.Range(0, 800).Select(row => Draw(cards[row % 4])).View());
        var queries = Array.ConvertAll(["", "mastercard"], card => new Payment(card, 0.5f, "fair")).View();

        float[][] scores = Lab.ScoresOf(model.Transform(queries));

        int fraud = model.GetChoquetKnnModel().ClassNames.ToList().IndexOf("fraud");
        Assert.InRange(scores[0][fraud], 0.88, 1);
        Assert.InRange(scores[1][fraud], 0.01, 0.12);
        Defaults.AssertAllAgree(model, queries);
    }

    [Fact]
    public void AZipAnExplanationAndAGraphAgreeOnNumbersWithGaps() =>
        Defaults.AssertAllAgree(
            Defaults.Regress(Training.View()),
            Queries[..5]
                .SelectMany(flat => Array.ConvertAll(["size", "region", "new region", "both"], gap => Without(gap, flat)))
                .View()
        );

    private static Flat Without(string gap, Flat flat) =>
        gap switch
        {
            "size" => flat with { Size = float.NaN },
            "region" => flat with { Region = "" },
            "new region" => flat with { Region = "centre" },
            _ => flat with { Size = float.NaN, Region = "" },
        };

    private static Flat[] Flats(int count, int seed)
    {
        var random = new Random(seed);
        Flat Draw()
        {
            var (region, size) = (random.Next(Regions.Length), 10 * random.NextSingle());
            return new(
                Regions[region],
                size,
                random.NextSingle(),
                (float)Normal.Sample(random, 20 + (10 * region) + (4 * size), 1)
            );
        }

        return [.. Enumerable.Range(0, count).Select(_ => Draw())];
    }

    private sealed record Flat(string Region, float Size, float Floor, float Y);

    private sealed record GradedFlat(float Size, float Floor, string Y);

    private sealed record Payment(string Card, float Amount, string Y);
}
