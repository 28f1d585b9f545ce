namespace ChoquetML.Tests;

/// <summary>Intervals for texts that training did not have.</summary>
[Trait("Category", "Statistics")]
public class TextIntervalTests
{
    [Fact]
    public void NewTextsAreCoveredWhereTheNoiseFollowsThePrediction()
    {
        var ml = new MLContext(seed: 0);
        var test = Draw(1500, seed: 2);
        var pipeline = ml
            .Transforms.FeaturizeTable(nameof(Review.Price))
            .Append(ml.Regression.Trainers.ChoquetKnnAuto(new ChoquetKnnAutoTrainer.Options { Coverage = 0.9 }));

        var scored = pipeline.Fit(ml.Data.LoadFromEnumerable(Draw(900, seed: 1))).Transform(ml.Data.LoadFromEnumerable(test));

        var byPrice = test.Zip(scored.GetColumn<float>("Lower"), scored.GetColumn<float>("Upper"))
            .GroupBy(
                row => row.First.Text.Contains("gold", StringComparison.Ordinal),
                row => row.First.Price >= row.Second && row.First.Price <= row.Third ? 1.0 : 0
            );
        Assert.All(byPrice, rows => Assert.InRange(rows.Average(), 0.84, 0.96));
    }

    private static Review[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        string Word() => new([.. Enumerable.Range(0, 3).Select(_ => (char)('p' + random.Next(5)))]);
        Review Next()
        {
            bool isGold = random.Next(2) == 0;
            double noise = (isGold ? 10 : 1) * (random.NextDouble() - 0.5);
            return new Review
            {
                Text = $"{Word()} {(isGold ? "gold" : "tin")} {Word()} {Word()}",
                Price = (float)((isGold ? 40 : 10) + noise),
            };
        }

        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    private sealed class Review
    {
        public string Text { get; set; } = "";

        public float Price { get; set; }
    }
}
