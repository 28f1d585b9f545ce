namespace ChoquetML.CoreTests;

/// <summary>Every fast search must return the rows and distances of a full scan, bit for bit.</summary>
[Trait("Category", "Kernel")]
public class SearchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AQueryTooFarForDoublesHasTheNeighborsOfANearerOne(double power) => Draw.Cases(20, random =>
        {
            double[][] rows = random.Rows(60, 3);
            var distance = new ChoquetDistance(random.Measure(3), alpha: 0.5, power);
            double inside = random.NextDouble();
            int[] expected =
            [
                .. Enumerable.Range(0, 60).OrderBy(row => distance.Between([3e7, -1e7, inside], rows[row])).Take(4),
            ];
            var found = new NeighborIndex(rows, distance).Search([3e25, -1e25, inside], 4);
            Assert.Equal(expected, found.Select(neighbor => neighbor.Row));
        });

    [Fact]
    public void AQueryAtAnyDistanceFindsTheNearestEdge()
    {
        var index = new NeighborIndex(
            [
                [0],
                [1e-300],
                [2e-300],
            ],
            new ChoquetDistance(MonotoneMeasure.Counting(1))
        );
        Assert.Equal([new Neighbor(2, 1e300)], index.Search([1e300], 1, TieRule.All));
    }

    public static TheoryData<string> Kinds => MeasureTests.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryKindOfMeasure(string kind) => Draw.Cases(8, random =>
        {
            int features = random.Next(3, 8);
            var attributes = Enumerable
                .Range(0, features)
                .Select(_ =>
                    random.OneOf(AttributeDistance.Absolute, AttributeDistance.Scaled(3), AttributeDistance.Categorical)
                );
            var distance = new ChoquetDistance(
                MeasureTests.Makers[kind](random, features),
                random.OneOf(0, 0.5, 1),
                random.OneOf(1, 1, 2, 2.5),
                [.. attributes]
            );
            AssertEqualsScan(random, random.AnyRows(random.OneOf(1, 31, 33, 300, 700), features), distance);
        });

    [Theory]
    [InlineData(1, 3000)]
    [InlineData(4, 2500)]
    [InlineData(9, 400)]
    [InlineData(17, 40)]
    [InlineData(23, 60)]
    [InlineData(70, 30)]
    public void GammaOfEveryWidth(int features, int count) => Draw.Cases(3, random =>
        {
            double[][] rows = random.AnyRows(count, features);
            AssertEqualsScan(
                random,
                rows,
                new ChoquetDistance(FuzzyRough.Gamma(rows, random.Classes(count, 2)), random.OneOf(0, 0.5, 1))
            );
        });

    [Fact]
    public void WideMeasuresWithAFormula() => Draw.Cases(10, random =>
        {
            var measure = random.OneOf(
                MeasureTests.TwoAdditive(random, 40),
                MonotoneMeasure.Additive(random.Row(40)),
                MonotoneMeasure.DistortedProbability(random.Row(40), [0, 0.7, 1])
            );
            AssertEqualsScan(
                random,
                random.AnyRows(200, 40),
                new ChoquetDistance(measure, random.OneOf(0, 0.5), random.OneOf(1, 2, 3))
            );
        });

    [Theory]
    [InlineData(70, 0.002)]
    [InlineData(1e9, 1e-3)]
    [InlineData(-3e38, 6e38)]
    [InlineData(0, 1e-40)]
    public void ValuesThatFloatsCannotTellApart(double origin, double spread) => Draw.Cases(6, random =>
        {
            double[] Move(double[] row) => [.. row.Select(value => origin + (spread * Math.Pow(value, 9)))];
            var measure = random.OneOf(random.Measure(4), MonotoneMeasure.Counting(4));
            AssertEqualsScan(
                random,
                [.. random.Rows(300, 4).Select(Move)],
                new ChoquetDistance(measure, 0.5, random.OneOf(1, 2)),
                Move
            );
        });

    [Fact]
    public void QueriesFarOutsideTheData() =>
        Draw.Cases(10, random =>
            AssertEqualsScan(random, random.Rows(200, 3), new ChoquetDistance(random.Measure(3)), row =>
                [row[0], row[1] * random.OneOf(-50, 1e7, 1e9, -1e9), row[2]]
            )
        );

    [Fact]
    public void LeaveOneOutDropsTheRowButKeepsItsTwins()
    {
        var index = new NeighborIndex(
            [.. Enumerable.Repeat(new double[] { 1, 2 }, 10), [5, 5]],
            new ChoquetDistance(MonotoneMeasure.Counting(2))
        );
        Assert.Equal([0, 1, 2, 3, 5, 6, 7, 8, 9], index.SearchAround(4, 3, TieRule.All).Select(neighbor => neighbor.Row));
        Assert.Equal([1, 2, 3], index.SearchAround(0, 3).Select(neighbor => neighbor.Row));
        Assert.Equal([0, 1, 2], index.SearchAround(9, 3).Select(neighbor => neighbor.Row));
        Assert.Equal(10, index.SearchAround(9, int.MaxValue).Length);
    }

    private static void AssertEqualsScan(
        Random random,
        double[][] rows,
        ChoquetDistance distance,
        Func<double[], double[]>? move = null
    )
    {
        var index = new NeighborIndex(rows, distance);
        double widest = Enumerable.Range(0, rows[0].Length).Max(a => rows.Max(row => row[a]) - rows.Min(row => row[a]));
        for (int trial = 0; trial < 6; trial++)
        {
            double[] query = trial == 0 ? rows[^1] : (move ?? (row => row))(random.AnyRows(1, rows[0].Length)[0]);
            int k = random.OneOf(1, 2, 5, 40);
            Neighbor[] scan =
            [
                .. rows.Select((row, number) => new Neighbor(number, distance.Between(query, row)))
                    .OrderBy(neighbor => neighbor.Distance),
            ];
            double kth = scan[Math.Min(k, scan.Length) - 1].Distance;
            double margin = 1e-6 * (move is null ? kth : Math.Min(kth, 4 * widest * distance.Metric.Measures.Mixed.Total));
            Neighbor[] tied = [.. scan.Where(neighbor => neighbor.Distance <= kth + margin)];
            var first = tied.OrderBy(neighbor => neighbor.Distance < kth - margin ? -1 : neighbor.Row)
                .Take(k)
                .OrderBy(neighbor => (neighbor.Distance, neighbor.Row));

            Assert.Equal(tied, index.Search(query, k, TieRule.All));
            Assert.Equal(first, index.Search(query, k));
        }
    }
}
