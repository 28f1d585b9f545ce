namespace ChoquetML.CoreTests;

/// <summary>The paper's propositions, on random measures and values.</summary>
public class PropositionTests
{
    [Fact]
    public void TheThreeFormsOfTheIntegralAgree() =>
        OnMeasures(
            (measure, f, _) =>
            {
                int[] up = [.. Enumerable.Range(0, f.Length).OrderBy(a => f[a])];
                int[] down = [.. Enumerable.Reverse(up)];
                double integral = ChoquetIntegral.Of(f, measure);
                Near.Equal(Plain.Integral(f, set => measure[set]), integral);
                Near.Equal(
                    up.Select((a, i) => measure[FeatureSet.Of(up[i..])] * (f[a] - (i > 0 ? f[up[i - 1]] : 0))).Sum(),
                    integral
                );
                Near.Equal(
                    down.Select(
                            (a, i) => measure[FeatureSet.Of(down[..(i + 1)])] * (f[a] - (i + 1 < f.Length ? f[down[i + 1]] : 0))
                        )
                        .Sum(),
                    integral
                );
            }
        );

    [Fact]
    public void AdditiveMeasuresGiveWeightedSums() =>
        OnMeasures(
            (_, f, random) =>
            {
                double[] weights = random.Row(f.Length);
                var table = MonotoneMeasure.FromFunction(f.Length, set => set.Sum(a => weights[a]));
                Near.Equal(f.Zip(weights, (x, w) => x * w).Sum(), ChoquetIntegral.Of(f, table));
                Near.Equal(f.Zip(weights, (x, w) => x * w).Sum(), ChoquetIntegral.Of(f, MonotoneMeasure.Additive(weights)));
                Near.Equal(f.Sum(), ChoquetIntegral.Of(f, MonotoneMeasure.Counting(f.Length)));
                Assert.True(table.IsAdditive() && table.IsSelfDual());
            }
        );

    [Fact]
    public void NegatingTheValuesIntegratesTheDual() =>
        OnMeasures(
            (measure, f, _) =>
                Near.Equal(-ChoquetIntegral.Of(f, measure.Dual()), ChoquetIntegral.Of([.. f.Select(x => -x)], measure))
        );

    [Fact]
    public void ALargerMeasureGivesALargerIntegralOfNonNegativeValues() =>
        OnMeasures(
            (measure, f, random) =>
            {
                var extra = random.Measure(f.Length);
                double[] sizes = [.. f.Select(Math.Abs)];
                Assert.True(
                    ChoquetIntegral.Of(sizes, measure)
                        <= ChoquetIntegral.Of(sizes, MonotoneMeasure.FromFunction(f.Length, set => measure[set] + extra[set]))
                );
            }
        );

    [Fact]
    public void Proposition28FailsForNegativeValues() =>
        Assert.True(
            ChoquetIntegral.Of([-1], MonotoneMeasure.Additive(1)) > ChoquetIntegral.Of([-1], MonotoneMeasure.Additive(2))
        );

    [Fact]
    public void MobiusFormsUseMinimaAndForTheDualMaxima() =>
        OnMeasures(
            (measure, f, random) =>
            {
                Near.Equal(MobiusSum(measure, set => set.Min(a => f[a])), ChoquetIntegral.Of(f, measure));
                Near.Equal(MobiusSum(measure, set => set.Max(a => f[a])), ChoquetIntegral.Of(f, measure.Dual()));
                double alpha = random.NextDouble();
                double[] gaps = [.. f.Select(Math.Abs)];
                Near.Equal(
                    MobiusSum(measure, set => ((1 - alpha) * set.Min(a => gaps[a])) + (alpha * set.Max(a => gaps[a]))),
                    new ChoquetDistance(measure, alpha).Between(f, new double[f.Length])
                );
            }
        );

    [Fact]
    public void SimilarityIsTheTotalLessTheDualDistance() =>
        OnMeasures(
            (measure, x, random) =>
            {
                double[] y = random.Row(x.Length);
                const double Bound = 3;
                double similarity = new ChoquetDistance(measure).Similarity(x, y, Bound);
                Near.Equal(
                    Plain.Integral([.. Plain.Gaps(x, y).Select(gap => 1 - (gap / Bound))], set => measure[set]),
                    similarity
                );
                Near.Equal(measure.Total - (new ChoquetDistance(measure, alpha: 1).Between(x, y) / Bound), similarity);
            }
        );

    [Fact]
    public void TheSymmetricFormIsSelfDualAndMirrorsSimilarity() =>
        OnMeasures(
            (measure, f, random) =>
            {
                var (x, y) = (random.Row(f.Length), random.Row(f.Length));
                var symmetric = new ChoquetDistance(measure, alpha: 0.5);
                Assert.True(symmetric.Metric.Measures.Mixed.IsSelfDual());
                Near.Equal(measure.Total - symmetric.Between(x, y), symmetric.Similarity(x, y));
                Near.Equal(
                    (new ChoquetDistance(measure).Between(x, y) + new ChoquetDistance(measure.Dual()).Between(x, y)) / 2,
                    symmetric.Between(x, y)
                );
            }
        );

    [Fact]
    public void SubsetWeightedMeansCollapseToShapleyWeights() =>
        OnMeasures(
            (measure, f, _) =>
                Near.Equal(
                    MobiusSum(measure, set => set.Average(a => f[a])),
                    measure.ShapleyValues().Zip(f, (weight, x) => weight.Value * x).Sum()
                )
        );

    [Fact]
    public void ADuplicateWithTheSmallerValueCanBeRemoved() =>
        OnMeasures(
            (measure, f, random) =>
            {
                var extended = WithCopyOfFirst(measure);
                Assert.True(extended.AreDuplicates(0, f.Length));
                Assert.Contains(extended.DuplicateGroups(), group => group.Contains(0) && group.Contains(f.Length));
                Near.Equal(
                    ChoquetIntegral.Of(f, extended.Restrict(FeatureSet.All(f.Length))),
                    ChoquetIntegral.Of([.. f, f[0] - random.NextDouble()], extended)
                );
            }
        );

    [Fact]
    public void DuplicatesMeetConditionsTwoToFour() =>
        OnMeasures(
            (measure, f, _) =>
            {
                var (extended, a, b) = (WithCopyOfFirst(measure), 0, f.Length);
                foreach (var set in Plain.Subsets(b + 1).Where(set => set.Contains(a) || set.Contains(b)))
                {
                    Near.Equal([extended[set], extended[set]], [extended[set.With(a)], extended[set.With(b)]]);
                    var both = set.With(a).With(b);
                    Near.Equal([extended[both], extended[both]], [extended[both.Without(a)], extended[both.Without(b)]]);
                    Near.Equal(extended.Dual()[both.Without(a)], extended.Dual()[both.Without(b)]);
                }
            }
        );

    [Fact]
    public void ConditionFourIsWeakerSoTheDualNeedNotHaveDuplicates()
    {
        var either = MonotoneMeasure.FromTable(0, 1, 1, 1);
        Assert.True(either.AreDuplicates(0, 1));
        Assert.False(either.Dual().AreDuplicates(0, 1));
    }

    [Fact]
    public void EqualCopiesChangeNoDistanceForAnyAlpha() =>
        OnMeasures(
            (measure, x, random) =>
            {
                var (y, alpha) = (random.Row(x.Length), random.NextDouble());
                Near.Equal(
                    new ChoquetDistance(measure, alpha).Between(x, y),
                    new ChoquetDistance(WithCopyOfFirst(measure), alpha).Between([.. x, x[0]], [.. y, y[0]])
                );
            }
        );

    [Fact]
    public void TheTriangleInequalityHoldsExactlyForSubmodularMeasures() => Draw.Cases(100, random =>
        {
            var measure =
                random.Next(2) == 0
                    ? random.Measure(4)
                    : MonotoneMeasure.DistortedProbability([.. random.Row(4).Select(w => w + 0.01)], 0.5);
            var distance = new ChoquetDistance(measure);
            double[] Corner(FeatureSet set, int sign) => [.. Enumerable.Range(0, 4).Select(a => set.Contains(a) ? sign : 0.0)];
            bool holds = Plain
                .Subsets(4)
                .All(s =>
                    Plain
                        .Subsets(4)
                        .All(t =>
                            distance.Between(Corner(s, 1), Corner(t, -1))
                            <= distance.Between(Corner(s, 1), new double[4])
                                + distance.Between(new double[4], Corner(t, -1))
                                + 1e-9
                        )
                );
            Assert.Equal(holds, measure.IsSubmodular());
        });

    [Fact]
    public void MinkowskiVersionIsTheRootOfTheIntegralOfPowers() =>
        OnMeasures(
            (measure, x, random) =>
            {
                var (y, p) = (random.Row(x.Length), random.OneOf(1.5, 2, 3));
                var distance = new ChoquetDistance(measure, power: p);
                Near.Equal(
                    Math.Pow(Plain.Integral([.. Plain.Gaps(x, y).Select(gap => Math.Pow(gap, p))], set => measure[set]), 1 / p),
                    distance.Between(x, y)
                );
                Near.Equal(distance.Between(x, y), distance.Contributions(x, y).Sum());
            }
        );

    private static void OnMeasures(Action<MonotoneMeasure, double[], Random> property) => Draw.Cases(100, random =>
        {
            int features = random.Next(1, 7);
            property(random.Measure(features), [.. random.AnyRows(1, features)[0].Select(value => (2 * value) - 1)], random);
        });

    private static double MobiusSum(MonotoneMeasure measure, Func<FeatureSet, double> term) =>
        Plain
            .Subsets(measure.FeatureCount)
            .Zip(Mobius.Transform(measure.ToTable()))
            .Skip(1)
            .Sum(pair => pair.Second * term(pair.First));

    private static MonotoneMeasure WithCopyOfFirst(MonotoneMeasure measure) =>
        MonotoneMeasure.FromFunction(measure.FeatureCount + 1, set =>
            measure[set.Contains(measure.FeatureCount) ? set.Without(measure.FeatureCount).With(0) : set]
        );
}
