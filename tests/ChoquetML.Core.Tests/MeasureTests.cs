using System.Runtime.Intrinsics;

namespace ChoquetML.CoreTests;

public class MeasureTests
{
    public static TheoryData<string> Kinds => [.. Makers.Keys];

    internal static Dictionary<string, Func<Random, int, MonotoneMeasure>> Makers { get; } =
        new()
        {
            ["table"] = (random, m) => random.Measure(m),
            ["additive"] = (random, m) => MonotoneMeasure.Additive(Positive(random, m)),
            ["dual"] = (random, m) => random.Measure(m).Dual(),
            ["mixture"] = (random, m) => random.Measure(m).Mix(random.NextDouble()).Normalize(),
            ["restriction"] = (random, m) => random.Measure(m + 2).Restrict(FeatureSet.All(m + 1).Without(random.Next(m))),
            ["Sugeno"] = (random, m) => MonotoneMeasure.Sugeno(Positive(random, m), (3 * random.NextDouble()) - 1),
            ["power distortion"] = (random, m) => MonotoneMeasure.DistortedProbability(Positive(random, m), random.OneOf(0.5, 2)),
            ["linear distortion"] = (random, m) =>
                MonotoneMeasure.DistortedProbability(Positive(random, m), [0, .. Positive(random, 4).Order()]),
            ["2-additive"] = TwoAdditive,
            ["grouped"] = (random, m) =>
                GroupedMeasure.Of(random.Measure(m - 2), new Grouping([0, -1, .. Enumerable.Range(0, m - 2)], m - 2)),
        };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ChainsTablesAndSavedCopiesAgreeWithSingleSets(string kind) => Draw.Cases(30, random =>
        {
            var measure = Makers[kind](random, random.Next(3, 7));
            double[] expected = [.. Plain.Subsets(measure.FeatureCount).Select(set => measure[set])];
            double[] values = random.AnyRows(1, measure.FeatureCount)[0];
            var writer = new ModelWriter();
            MeasureWriter.Write(writer, measure);

            Near.Equal(expected, MonotoneMeasure.FromTable(measure.ToTable()).ToTable());
            Near.Equal(expected[^1], measure.Total);
            Near.Equal(Plain.Integral(values, set => measure[set]), ChoquetIntegral.Of(values, measure));
            Assert.Equal(
                measure.ToTable(),
                MeasureReader.Read(new ModelReader(writer.Written.ToArray()), measure.FeatureCount).ToTable()
            );
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheAdditiveMinorantNeverExceedsTheMeasure(string kind) => Draw.Cases(30, random =>
        {
            var measure = Makers[kind](random, random.Next(3, 7));
            foreach (
                var (side, weights) in new[]
                {
                    (measure, measure.AdditiveMinorant(false)),
                    (measure.Dual(), measure.AdditiveMinorant(true)),
                }
            )
            {
                Assert.All(Plain.Subsets(measure.FeatureCount), set =>
                    Assert.InRange(set.Sum(a => weights[a]), 0, side[set] + 1e-9)
                );
            }
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheTrimmedSumNeverExceedsTheIntegralOfATable(string kind) => Draw.Cases(30, random =>
        {
            var table = new TableMeasure(Makers[kind](random, random.Next(3, 7)).ToTable());
            if (table.Total == 0)
            {
                return;
            }

            // Gaps of 0 and 1 are where the bound is tightest.
            var weights = BoundWeights.Of(table);
            Assert.All([.. random.Rows(20, table.FeatureCount), .. random.Rows(40, table.FeatureCount, 2)], gaps =>
            {
                TrimmedSum sum = default;
                foreach (var (gap, weight) in gaps.Zip(weights.OfFeatures))
                {
                    sum.Add(Vector256.Create((float)gap), Vector256.Create(weight));
                }

                Assert.InRange(sum.Result(weights)[0], 0, (Plain.Integral(gaps, set => table[set]) / table.Total) + 1e-12);
            });
        });

    [Fact]
    public void MobiusTransformIsTheAlternatingSumAndInverts() => Draw.Cases(30, random =>
        {
            var measure = random.Measure(5);
            double[] coefficients = Mobius.Transform(measure.ToTable());
            Near.Equal(
                Plain
                    .Subsets(5)
                    .Select(b =>
                        Plain.Subsets(5).Where(a => a.All(b.Contains)).Sum(a => Math.Pow(-1, b.Count - a.Count) * measure[a])
                    ),
                coefficients
            );
            Near.Equal(measure.ToTable(), Mobius.Inverse(coefficients));
            Near.Equal(
                measure.ToTable(),
                MonotoneMeasure.FromMobius(5, Plain.Subsets(5).Zip(coefficients).ToDictionary()).ToTable()
            );
        });

    [Fact]
    public void SparseMobiusMeasuresAreRefusedExactlyWhenNotMonotone() => Draw.Cases(300, random =>
        {
            var terms = Plain
                .Subsets(4)
                .Where(set => set.Count == 1 || (set.Count > 1 && random.Next(3) == 0))
                .ToDictionary(set => set, set => random.NextDouble() - (set.Count == 1 ? 0 : 0.5));
            double Weight(FeatureSet set) => terms.Where(term => term.Key.All(set.Contains)).Sum(term => term.Value);
            bool monotone = Plain.Subsets(4).All(set => set.All(a => Weight(set.Without(a)) <= Weight(set)));
            Assert.Equal(monotone, Record.Exception(() => MonotoneMeasure.FromMobius(4, terms)) is null);
        });

    [Fact]
    public void SugenoFindsTheLambdaThatNormalizes() => Draw.Cases(50, random =>
        {
            double[] densities = [.. Positive(random, random.Next(2, 40)).Select(weight => weight * random.OneOf(0.01, 0.5, 1))];
            var measure = MonotoneMeasure.Sugeno(densities);
            double lambda = (measure[FeatureSet.Of(0, 1)] - densities[0] - densities[1]) / (densities[0] * densities[1]);
            Near.Equal(1, measure.Total, 1e-8);
            Near.Equal(
                1 + lambda,
                densities.Aggregate(1.0, (product, density) => product * (1 + (lambda * density))),
                1e-6,
                1e-6
            );
        });

    [Fact]
    public void DistortedProbabilitiesFollowTheirFormulas()
    {
        Near.Equal([0, 0.5, Math.Sqrt(0.75), 1], MonotoneMeasure.DistortedProbability([1, 3], 0.5).ToTable());
        Near.Equal([0, 0.4, 0.9, 1], MonotoneMeasure.DistortedProbability([1, 3], [0, 0.8, 1]).ToTable());
    }

    [Fact]
    public void ANonMonotoneMeasureNamesTheOffendingPair()
    {
        var table = Assert.Throws<ArgumentException>(() => MonotoneMeasure.FromTable(0, 0.1, 0.7, 0.5));
        var function = Assert.Throws<ArgumentException>(() =>
            MonotoneMeasure.FromFunction(30, set => set.Count == 2 ? 0.5 : set.Count)
        );
        Assert.Contains("{1} weighs 0.7, but its superset {0, 1} weighs 0.5", table.Message);
        Assert.Matches(@"\{\d+\} weighs 1, but its superset \{\d+, \d+\} weighs 0.5", function.Message);
    }

    [Fact]
    public void BadMeasuresAreRefusedWithTheirCause()
    {
        Assert.Contains("empty set", Assert.Throws<ArgumentException>(() => MonotoneMeasure.FromTable(1, 2)).Message);
        Assert.Contains("2^m", Assert.Throws<ArgumentException>(() => MonotoneMeasure.FromTable(0, 1, 2)).Message);
        Assert.Contains("NaN", Assert.Throws<ArgumentException>(() => MonotoneMeasure.FromTable(0, double.NaN)).Message);
        Assert.Contains("weights[1]", Assert.Throws<ArgumentException>(() => MonotoneMeasure.Additive(1, -1)).Message);
        Assert.Contains(
            "lambda",
            Assert.Throws<ArgumentOutOfRangeException>(() => MonotoneMeasure.Sugeno([0.5, 0.5], -3)).Message
        );
        Assert.Contains("24", Assert.Throws<InvalidOperationException>(() => MonotoneMeasure.Counting(25).ToTable()).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => MonotoneMeasure.Counting(3)[FeatureSet.Of(3)]);
        Assert.Throws<InvalidOperationException>(() => MonotoneMeasure.Additive(0, 0).Normalize());
    }

    [Fact]
    public void FeatureSetsBehaveLikeSetsPast64Features() => Draw.Cases(50, random =>
        {
            int count = random.OneOf(1, 63, 64, 65, 128, 200);
            int[] members = [.. Enumerable.Range(0, count).Where(_ => random.Next(3) == 0)];
            var set = FeatureSet.Of(Enumerable.Reverse(members));
            Assert.Equal(members, set.ToArray());
            Assert.Equal(members.Length, set.Count);
            Assert.Equal(Enumerable.Range(0, count).Except(members), set.Complement(count).ToArray());
            Assert.True(set == set.With(500).Without(500) && set != set.With(500));
            Assert.Equal(set.GetHashCode(), set.With(500).Without(500).GetHashCode());
        });

    internal static MonotoneMeasure TwoAdditive(Random random, int features)
    {
        var terms = Enumerable.Range(0, features).ToDictionary(a => FeatureSet.Of(a), _ => 1 + random.NextDouble());
        for (int a = 1; a < features; a++)
        {
            terms[FeatureSet.Of(a - 1, a)] = random.NextDouble() - 0.5;
        }

        return MonotoneMeasure.FromMobius(features, terms);
    }

    private static double[] Positive(Random random, int count) => [.. random.Row(count).Select(value => 0.05 + (0.9 * value))];
}
