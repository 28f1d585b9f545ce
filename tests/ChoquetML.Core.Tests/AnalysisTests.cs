using MathNet.Numerics;

namespace ChoquetML.CoreTests;

public class AnalysisTests
{
    [Fact]
    public void ExactIndicesFollowTheirDefinitions() => Draw.Cases(20, random =>
        {
            const int M = 5;
            var measure = random.Measure(M);
            static double Share(int size, int players) =>
                SpecialFunctions.Factorial(size)
                * SpecialFunctions.Factorial(players - size - 1)
                / SpecialFunctions.Factorial(players);
            double Gain(FeatureSet set, int a) => measure[set.With(a)] - measure[set];

            Near.Equal(
                Enumerable
                    .Range(0, M)
                    .Select(a => Plain.Subsets(M).Where(set => !set.Contains(a)).Sum(set => Share(set.Count, M) * Gain(set, a))),
                measure.ShapleyValues().Select(value => value.Value)
            );
            Near.Equal(
                Plain
                    .Subsets(M)
                    .Where(set => !set.Contains(1) && !set.Contains(3))
                    .Sum(set => Share(set.Count, M - 1) * (Gain(set.With(1), 3) - Gain(set, 3))),
                measure.Interactions()[3, 1].Value
            );
        });

    [Fact]
    public void SampledIndicesLieWithinTheirStandardErrors() => Draw.Cases(5, random =>
        {
            var measure = random.Measure(7);
            var sampled = measure
                .ShapleyValues(samples: 400, seed: 1)
                .Concat(measure.Interactions(samples: 400, seed: 1).Cast<Estimate>())
                .ToArray();
            var exact = measure.ShapleyValues().Concat(measure.Interactions().Cast<Estimate>());
            double[] scores =
            [
                .. sampled
                    .Zip(exact)
                    .Where(pair => pair.First.StandardError > 0)
                    .Select(pair => (pair.First.Value - pair.Second.Value) / pair.First.StandardError),
            ];

            Assert.Equal(7 + 42, scores.Length);
            Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.5, 1.6);
            Assert.Equal(sampled[..7], measure.ShapleyValues(samples: 400, seed: 1));
            Assert.NotEqual(sampled[..7], measure.ShapleyValues(samples: 400, seed: 2));
        });

    [Fact]
    public void AWideTwoAdditiveMeasureRevealsItsCoefficients()
    {
        var terms = Enumerable.Range(0, 100).ToDictionary(a => FeatureSet.Of(a), _ => 1.0);
        terms[FeatureSet.Of(3, 70)] = 0.8;
        terms[FeatureSet.Of(3, 99)] = -0.5;
        var measure = MonotoneMeasure.FromMobius(100, terms);
        var indices = measure.Interactions([3, 70, 99]);

        Near.Equal([0.8, -0.5, 0], [indices[0, 1].Value, indices[0, 2].Value, indices[1, 2].Value]);
        Near.Equal(1 + ((0.8 - 0.5) / 2), measure.ShapleyValues()[3].Value);
    }

    [Fact]
    public void SmallestSubsetIsTheSmallestThereIs() => Draw.Cases(30, random =>
        {
            var (measure, share) = (random.Measure(6), random.NextDouble());
            var subset = MeasureAnalysis.SmallestSubset(measure, share, () => measure.ShapleyValues(), default);
            Assert.True(measure[subset] >= share * measure.Total);
            Assert.Equal(
                Plain.Subsets(6).Where(set => measure[set] >= share * measure.Total).Min(set => set.Count),
                subset.Count
            );
        });

    [Fact]
    public void SmallestSubsetOfAWideMeasureDropsRedundantFeatures()
    {
        var measure = MonotoneMeasure.FromFunction(30, set =>
            (set.Contains(4) || set.Contains(5) ? 6 : 0) + (set.Contains(29) ? 2 : 0)
        );
        var subset = MeasureAnalysis.SmallestSubset(measure, 0.9, () => measure.ShapleyValues(), default);
        Assert.Equal(2, subset.Count);
        Assert.Equal(8, measure[subset]);
    }

    [Fact]
    public void PropertyTestsTellMeasuresApart()
    {
        var majority = MonotoneMeasure.FromFunction(3, set => set.Count >= 2 ? 1 : 0);
        var concave = MonotoneMeasure.DistortedProbability([1, 2, 3], 0.5);
        Assert.Equal([false, true, false], [majority.IsAdditive(), majority.IsSelfDual(), majority.IsSubmodular()]);
        Assert.Equal([false, false, true], [concave.IsAdditive(), concave.IsSelfDual(), concave.IsSubmodular()]);
        Assert.Empty(MonotoneMeasure.Counting(3).DuplicateGroups());
    }

    [Fact]
    public void ContributionsSumToTheDistanceAndTiesShareEqually()
    {
        var distance = new ChoquetDistance(MonotoneMeasure.FromTable(0, 0.1, 0.2, 0.2, 0.2, 0.2, 0.5, 1));
        Near.Equal([0.9 * 0.1, 0.05 * 0.9 / 2, 0.05 * 0.9 / 2], distance.Contributions([0.9, 0.05, 0.05], [0, 0, 0]));
    }

    [Fact]
    public void EachAttributeCanHaveItsOwnGap()
    {
        AttributeDistance[] attributes =
        [
            AttributeDistance.Scaled(10),
            AttributeDistance.Categorical,
            AttributeDistance.FromFunction((x, y) => Math.Min(Math.Abs(x - y), 24 - Math.Abs(x - y))),
        ];
        var distance = new ChoquetDistance(MonotoneMeasure.Counting(3), attributes: attributes);
        Near.Equal([0.5, 1, 2], distance.Contributions([0, 3, 23], [5, 17, 1]));
        Assert.Equal(1, new NeighborIndex(
                [
                    [0, 3, 19],
                    [0, 3, 1],
                ],
                distance
            ).Search([0, 3, 23], 1)[0].Row);
    }
}
