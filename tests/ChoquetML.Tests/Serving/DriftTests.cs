using MathNet.Numerics.Distributions;

namespace ChoquetML.Tests.Serving;

/// <summary><c>CheckBatch</c> on rows of the training source, and on rows in which a column has moved.</summary>
public class DriftTests
{
    private static readonly MLContext Ml = new(0);
    private static readonly ITransformer Model = Ml
        .Transforms.FeaturizeTable("Cost")
        .Append(Ml.Regression.Trainers.ChoquetKnnAuto())
        .Fit(Ml.Data.LoadTable(Draw(1500, seed: 0)));

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(600)]
    [Trait("Category", "Statistics")]
    public void RowsOfTheTrainingSourceSeldomRaiseAnAlarm(int rows) =>
        Assert.InRange(Enumerable.Range(1, 100).Count(seed => Drifted(Draw(rows, seed)) is not null), 0, 5);

    [Fact]
    public void ColumnsThatMoveAndMatterAreNamedInOrder()
    {
        var batch = Draw(600, seed: 1);

        Assert.Equal("Usage", Drifted(batch.Select(row => row with { Usage = 1.2 * row.Usage })));
        Assert.Equal("Calls", Drifted(batch.Select(row => row with { Calls = 0 })));
        Assert.Equal("Calls", Drifted(batch.Select(row => row with { Calls = null })));
        Assert.Equal("Region", Drifted(batch.Select(row => row with { Region = row.Region == "north" ? "Nord" : row.Region })));
        Assert.Equal("Usage,Calls", Drifted(batch.Select(row => row with { Usage = 2 * row.Usage, Calls = row.Calls + 1 })));
        Assert.Null(Drifted(batch.Select(row => row with { Noise = row.Noise / 2 })));
        Assert.Null(Drifted(batch.Select(row => row with { Day = row.Day.AddYears(1) })));
    }

    private static string? Drifted(IEnumerable<Account> rows) =>
        Model.CheckBatch(Ml.Data.LoadTable(rows)) is { } batch ? string.Join(',', batch.Features) : null;

    private static Account[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        Account Next()
        {
            var (usage, calls, region) = (
                LogNormal.Sample(random, 3, 0.5),
                random.Next(8),
                random.OneOf("north", "south", "east")
            );
            double cost = usage + (2 * calls) + (region == "north" ? 15 : 0) + Normal.Sample(random, 0, 2);
            return new(
                usage,
                calls,
                region,
                $"town {(int)(300 * Math.Pow(random.NextDouble(), 3))}",
                random.NextDouble(),
                new DateOnly(2024, 1, 1).AddDays(random.Next(300)),
                cost
            );
        }

        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    private sealed record Account(double Usage, int? Calls, string Region, string Town, double Noise, DateOnly Day, double Cost);
}
