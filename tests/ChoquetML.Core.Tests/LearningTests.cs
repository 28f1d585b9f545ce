namespace ChoquetML.CoreTests;

public class LearningTests
{
    [Fact]
    public void TheMinimizerStopsAtTheBound()
    {
        // The free minimum is (3, −2); on y = 0 it is x = 2.
        static (double, double[]) Bowl(double[] p) =>
            (
                Math.Pow(p[0] - 3, 2) + (10 * Math.Pow(p[1] + 2, 2)) + ((p[0] - 3) * (p[1] + 2)),
                [(2 * (p[0] - 3)) + p[1] + 2, (20 * (p[1] + 2)) + p[0] - 3]
            );
        Near.Equal([2, 0], NonNegativeMinimizer.Minimize(Bowl, [9, 9], _ => { }), 1e-2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheGradientMatchesFiniteDifferences(bool regression) => Draw.Cases(5, random =>
        {
            var outcomes = regression ? Outcomes.OfTargets(random.Row(40), 40) : Outcomes.OfClasses(random.Classes(40, 3), 40);
            var (context, index) = Manhattan(random.AnyRows(40, 3), outcomes);
            var loss = new NeighborLoss(
                context,
                index,
                new LeftOutSample(context, 3).Run(index, 10, balanced: true, ""),
                [(0, 2)]
            );
            double[] at = random.Row(4);
            double Shifted(int i, double step) => loss.Evaluate([.. at.Select((value, j) => j == i ? value + step : value)]).Loss;
            Near.Equal(
                Enumerable.Range(0, 4).Select(i => (Shifted(i, 1e-5) - Shifted(i, -1e-5)) / 2e-5),
                loss.Evaluate(at).Gradient,
                1e-5
            );
        });

    [Fact]
    public void ATrialLeavesOutItsOwnRowButNotItsTwins()
    {
        var (context, index) = Manhattan(
            [
                [0],
                [0],
                [0],
                [5],
            ],
            Outcomes.OfTargets([10, 20, 60, 7], 4)
        );
        var lists = new LeftOutSample(context, 1).Run(index, 2, balanced: true, "").Select(trial => trial.Voters).ToArray();
        Assert.Equal([(40, 2, 0)], lists[0].Select(voter => (voter.Outcome, voter.Weight, voter.Distance)));
        Assert.Equal([(30, 3, 5)], lists[3].Select(voter => (voter.Outcome, voter.Weight, voter.Distance)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ATrialHasTheVotersOfTheDataWithoutItsGroup(bool regression) => Draw.Cases(20, random =>
        {
            const int K = 6;
            double[][] rows = random.AnyRows(40, 2);
            int[] groups = random.Classes(40, random.Next(2, 15));
            var outcomes = (
                regression ? Outcomes.OfTargets(random.Row(40), 40) : Outcomes.OfClasses(random.Classes(40, 3), 40)
            ) with
            {
                Groups = groups,
                Weights = [.. random.Row(40).Select(weight => weight + 0.5)],
            };
            var (context, index) = Manhattan(rows, outcomes);
            foreach (var (row, _, voters) in new LeftOutSample(context, 2).Run(index, K, balanced: true, ""))
            {
                var others = Enumerable
                    .Range(0, 40)
                    .Where(other => groups[other] != groups[row])
                    .Select(other => (Row: other, Distance: Plain.Gaps(rows[row], rows[other]).Sum()))
                    .OrderBy(other => other.Distance)
                    .ToArray();
                double kth = others.Take(K).Last().Distance;
                int[] expected = [.. others.Where(other => other.Distance <= kth * (1 + 1e-6)).Select(other => other.Row)];
                Near.Equal(expected.Sum(other => outcomes.Weights[other]), voters.Sum(voter => voter.Weight));
                Near.Equal(
                    expected.Sum(other => outcomes.Weights[other] * outcomes.Values[other]),
                    voters.Sum(voter => voter.Weight * voter.Outcome)
                );
            }
        });

    [Fact]
    public void TheTunersLossIsThatOfTheTallyWithoutTheRow() => Draw.Cases(20, random =>
        {
            var outcomes = Outcomes.OfClasses([.. Enumerable.Range(0, 30).Select(row => row % 4 % 3)], 30);
            var (context, index) = Manhattan(random.AnyRows(30, 2), outcomes);
            var trial = random.OneOf(new LeftOutSample(context, 2).Run(index, 8, balanced: false, "")) with { Weight = 1 };
            var rule = new VoteRule(8, TieRule.First, VoteWeighting.Tuned, Smoothing: 0, Bandwidth: 0.3);
            var without = new ClassLoss(
                outcomes.TakeRows([.. Enumerable.Range(0, 30).Where(row => row != trial.Row)]),
                TuningObjective.LogLoss
            );
            foreach (var (loss, prior) in new ClassLoss(outcomes, TuningObjective.LogLoss).OfVotes([trial], rule))
            {
                // The row takes its share of the prior votes with it, and the loss is tempered by 3.
                var tuned = without.WithPrior(rule, prior * 29 / 30, new FitLog(Execution.Serial));
                float[] scores = new float[3];
                new ClassTally(3).Score(tuned, trial.Voters, scores);
                Near.Equal(-Math.Log(scores[outcomes.ClassOf(trial.Row)]) / 3, loss, 1e-6);
            }
        });

    [Fact]
    [Trait("Category", "Kernel")]
    public void AddScaledRoundsAsAPlainLoop() => Draw.Cases(50, random =>
        {
            double[] Draws(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
            double[] sum = Draws(random.Next(1, 300));
            double[] values = Draws(sum.Length);
            double factor = random.NextDouble();
            double[] expected = [.. sum.Zip(values, (before, value) => before + (factor * value))];
            Vectors.AddScaled(sum, factor, values);
            Assert.Equal(expected, sum);
        });

    [Fact]
    public void TheMarginEqualsBruteForce() => Draw.Cases(20, random =>
        {
            double[][] rows = random.AnyRows(30, 4);
            int[] classes =
            [
                .. rows.Select(
                    (row, i) =>
                        i == 0 ? 2
                        : row[0] > 0.5 ? 1
                        : 0
                ),
            ];
            double Margin(FeatureSet set) =>
                Plain
                    .Regions(rows, classes, set)
                    .Select(
                        (enemy, y) =>
                        {
                            double[] friends =
                            [
                                .. rows.Where((_, z) => z != y && classes[z] == classes[y])
                                    .Select(z => Plain.OnSubset(Plain.Gaps(rows[y], z), set)),
                            ];
                            return (enemy - friends.DefaultIfEmpty().Min()) / (friends.Length + 1);
                        }
                    )
                    .Sum();
            double[] expected =
            [
                .. Plain.Subsets(4).Select(set => Plain.Subsets(4).Where(subset => subset.All(set.Contains)).Max(Margin)),
            ];
            var (context, _) = Manhattan(rows, Outcomes.OfClasses(classes, 30));
            var (metric, _) = MetricFitter.Fit(context with { Settings = new() { Measure = MeasureKind.Margin } });
            Near.Equal(expected.Select(value => value / expected[^1]), metric.Measures.Fitted.ToTable(), 1e-5);
        });

    [Fact]
    public void RankBlendAddsTheStandardisedRankAndNeverClamps()
    {
        // The variance is 11, and the mid-ranks 1/4, 5/8 and 7/8 have a variance of 9/128.
        double[] values = [0, 0, 4, 8];
        double spread = Math.Sqrt(11),
            rankSpread = Math.Sqrt(9 / 128.0);
        var blend = RankBlend.FitSorted(values);
        Near.Equal(
            [
                (2 / spread) + (3 / 16.0 / rankSpread),
                (8 / spread) + (5 / 8.0 / rankSpread),
                (20 / spread) + (5 / 8.0 / rankSpread),
                -1 / spread,
            ],
            new double[] { 2, 8, 20, -1 }.Select(value => blend.Apply(value) - blend.Apply(0))
        );
    }

    private static (FitContext, PointIndex) Manhattan(double[][] rows, Outcomes outcomes)
    {
        var metric = new ChoquetDistance(MonotoneMeasure.Counting(rows[0].Length)).Metric;
        var context = new FitContext(RowMatrix.FromRows(rows), metric.Rule, outcomes, new FitSettings(), Execution.Serial);
        return (context, new PointIndex(context.Points, metric, []));
    }
}
