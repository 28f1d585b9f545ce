using ChoquetML.Cli.Input.Tables;
using MathNet.Numerics.Distributions;

namespace ChoquetML.Cli.Experiments;

internal enum Redundancy
{
    Duplicates,
    Correlated,
}

/// <summary>The paper's synthetic problem: the class is 1 where a1 ≥ a2, and every further feature repeats a2.</summary>
internal static class SyntheticData
{
    public const int TrainingRows = 500;
    public const int TestRows = 5000;
    public const int MostExtraFeatures = 15;

    private const double BandHalfWidth = 0.1;
    private const double NoiseDeviation = 0.1;

    /// <summary>Points spread over the unit square, and points in a band along the true boundary.</summary>
    public static (Table Training, Table Test) Draw(Redundancy redundancy, int seed)
    {
        // The points come before any noise, so that both studies share them.
        var random = new Random(seed);
        double Jitter() => ((2 * random.NextDouble()) - 1) * BandHalfWidth;
        var training = Enumerable.Range(0, TrainingRows).Select(_ => (random.NextDouble(), random.NextDouble())).ToList();
        var test = Enumerable
            .Range(0, TestRows)
            .Select(_ => random.NextDouble())
            .Select(along => (along + Jitter(), along + Jitter()))
            .ToList();
        Func<double> noise = redundancy == Redundancy.Correlated ? () => Normal.Sample(random, 0, NoiseDeviation) : () => 0;
        return (ToTable(training, noise), ToTable(test, noise));
    }

    /// <summary>The centres of a square grid's cells, row by row from the top left, with exact duplicates.</summary>
    public static Table Grid(int side) =>
        ToTable(
            [
                .. Enumerable
                    .Range(0, side * side)
                    .Select(cell => (((cell % side) + 0.5) / side, 1 - (((cell / side) + 0.5) / side))),
            ],
            () => 0
        );

    public static Table WithExtraFeatures(this Table table, int extra) =>
        table with
        {
            Features = [.. table.Features.Take(2 + extra)],
        };

    private static Table ToTable(List<(double A1, double A2)> points, Func<double> noise)
    {
        var features = Enumerable
            .Range(0, 2 + MostExtraFeatures)
            .Select(feature => new NumberColumn(
                $"a{feature + 1}",
                feature,
                [
                    .. points.Select(point =>
                        (float)(
                            feature == 0 ? point.A1
                            : feature == 1 ? point.A2
                            : point.A2 + noise()
                        )
                    ),
                ]
            ))
            .ToList();
        var label = new TextColumn(
            "class",
            features.Count,
            [.. points.Select(point => point.A1 >= point.A2 ? 1 : 0)],
            ["0", "1"]
        );
        return new Table("synthetic", points.Count, features, label, features.Count + 1);
    }
}
