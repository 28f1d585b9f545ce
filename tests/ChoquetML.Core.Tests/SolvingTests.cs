using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Common.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace ChoquetML.CoreTests;

/// <summary>Solved votes and their likelihood, against dense formulas.</summary>
public class SolvingTests
{
    private static readonly Kernel Example = new(
        new AxisWeights([0.8, 0.3, 1.1, 0.5], new AxisRuns(1, 3), [new(1, 2, 0.6)]),
        Noise: 0.2,
        GroupNoise: 0.4
    );

    private static FitJob Job => new(Execution.Serial, new FitLog(Execution.Serial), Seed: 0, IsExact: false);

    [Fact]
    [Trait("Category", "Kernel")]
    public void AnswersAndLeftOutAnswersAreThoseOfAPlainSolve()
    {
        var problem = ProblemOf(53, withGroups: false);
        var fitted = GaussianProcessFitter.Solve(problem, Example, Job);
        double[] query = [0.3, 0.9, 0.1, 2];
        double[] answers = new double[2];
        fitted.Process.Predict(query, new double[fitted.Process.ScratchLength], answers);

        Near.Equal(PlainAnswers(problem, query), answers);
        foreach (int row in new[] { 0, 23, 24, 52 })
        {
            var others = problem.Take([.. Enumerable.Range(0, problem.Count).Where(other => other != row)]);
            Near.Equal(PlainAnswers(others, problem.Points[row].ToArray()), fitted.LeftOut.Select(output => output[row]));
        }
    }

    [Fact]
    [Trait("Category", "Kernel")]
    public void TheLikelihoodsSlopesAreThoseOfItsFormula()
    {
        const double Scale = 0.7;
        const double Nudge = 1e-5;
        var problem = ProblemOf(59, withGroups: true);
        double Loss(Kernel kernel)
        {
            var factor = Covariance(problem, kernel).Cholesky();
            double energy = problem.Targets.Select(Vector<double>.Build.Dense).Sum(targets => targets * factor.Solve(targets));
            return ((energy / Scale) + factor.DeterminantLn) / 2;
        }

        double Slope(Func<double, Kernel> times) => (Loss(times(Math.Exp(Nudge))) - Loss(times(Math.Exp(-Nudge)))) / (2 * Nudge);
        var weights = Example.Weights;
        var likelihood = new MarginalLikelihood(problem, Execution.Serial);
        likelihood.Solve(Sorting.Identity(problem.Count), Example);
        var slopes = likelihood.Gradient(Example, Scale);

        Near.Equal(
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(axis =>
                        Slope(factor =>
                            Example with
                            {
                                Weights = weights with
                                {
                                    Singles =
                                    [
                                        .. weights.Singles.Select((weight, other) => other == axis ? weight * factor : weight),
                                    ],
                                },
                            }
                        )
                    ),
                Slope(factor => Example with { Weights = weights with { Pairs = weights.Scaled(factor).Pairs } }),
                Slope(factor => Example with { Noise = Example.Noise * factor }),
                Slope(factor => Example with { GroupNoise = Example.GroupNoise * factor }),
            ],
            [.. slopes.Singles, .. slopes.Pairs, slopes.Noise, slopes.GroupNoise],
            absolute: 1e-5
        );
    }

    [Theory]
    [InlineData(1 << 20)]
    [InlineData(8)]
    public void EveryRowIsInTheRegionThatItsPlaceLeadsTo(int levels)
    {
        var all = RowMatrix.FromRows(new Random(1).Rows(30_000, 6, levels));
        var points = all.TakeRows(all.GroupEqualRows().Firsts());
        var (tree, regions) = new RegionPlanner(
            points,
            new AxisWeights([3, 1, 1, 1, 0.1, 1], new AxisRuns(1, 6), []),
            Execution.Serial
        ).Plan();

        Assert.Equal(Sorting.Identity(points.Rows), regions.SelectMany(region => region.Rows[region.Border..]).Order());
        Assert.All(regions.Index(), region =>
        {
            var (rows, border) = region.Item;
            Assert.InRange(rows.Length, 500, RegionSize.Largest.MostRowsAsOneRegion);
            Assert.Equal(
                rows.Select((_, place) => place >= border),
                rows.Select(row => tree.RegionOf(points[row]) == region.Index)
            );
        });
    }

    /// <summary>A smooth label with little noise is the hardest case for regions, since far rows still tell much.</summary>
    [Fact]
    public void RegionsAnswerNearlyAsOneSolveDoes()
    {
        var random = new Random(1);
        double Label(double[] row) => Math.Sin(2 * row[..5].Sum()) + (0.2 * random.NextDouble());
        var training = Fitted.RowsOf(random.Rows(3300, 6), Label);
        var (queries, _, truth) = Fitted.RowsOf(random.Rows(2000, 6), Label);
        (double Error, int Approximations) Fit(Computation computation)
        {
            var model = ModelFitter.Fit(training, new() { IsAuto = true, Computation = computation }, Execution.Serial);
            var predictor = model.CreatePredictor();
            double squares = truth.Values.Select((label, row) => Math.Pow(predictor.Predict(queries[row]) - label, 2)).Average();
            return (Math.Sqrt(squares), model.Report.Approximations.Count);
        }

        var (byRegion, exact) = (Fit(Computation.Automatic), Fit(Computation.Exact));

        Assert.InRange(byRegion.Error / exact.Error, 0.95, 1.05);
        Assert.Equal((1, 0), (byRegion.Approximations, exact.Approximations));
    }

    [Fact]
    public void RowsThatSayTheSameShareOneVote()
    {
        var points = RowMatrix.FromRows([
            [-1],
            [-1],
            [-1],
            [-1],
            [1],
        ]);
        double[] shares = KrigingWeights.Of(
            [0],
            points,
            [1, 1, 1, 1, 1],
            new Kernel(new AxisWeights([1], new AxisRuns(0, 1), []), Noise: 1e-4, GroupNoise: 0)
        );
        Near.Equal([0.125, 0.125, 0.125, 0.125, 0.5], shares, absolute: 1e-3);
    }

    private static TrainingPoints ProblemOf(int count, bool withGroups)
    {
        var random = new Random(count);
        double[][] rows = [.. random.Rows(count, 3).Select(row => (double[])[.. row, random.Next(4)])];
        return new TrainingPoints(
            RowMatrix.FromRows(rows),
            [.. random.Row(count).Select(x => x + 0.5)],
            withGroups ? [.. rows.Select(_ => random.Next(9))] : null,
            [
                [.. rows.Select(row => Math.Sin(6 * row[0] * row[2]) + (0.3 * random.NextDouble()))],
                random.Row(count),
            ]
        );
    }

    private static double Likeness(Kernel kernel, double[] x, double[] y)
    {
        double[] gaps = [.. x.Zip(y, (a, b) => Math.Abs(a - b))];
        gaps[0] *= gaps[0];
        gaps[3] = Math.Sign(gaps[3]);
        return 1
            + Math.Exp(
                -gaps.Zip(kernel.Weights.Singles, (gap, weight) => gap * weight).Sum()
                    - (kernel.Weights.Pairs[0].Weight * Math.Max(gaps[1], gaps[2]))
            );
    }

    private static Matrix<double> Covariance(TrainingPoints problem, Kernel kernel) =>
        Matrix<double>.Build.Dense(problem.Count, problem.Count, (i, j) =>
            Likeness(kernel, problem.Points[i].ToArray(), problem.Points[j].ToArray())
            + (i == j ? kernel.Noise / problem.Weights[i] : 0)
            + (problem.Groups is { } groups && groups[i] == groups[j] ? kernel.GroupNoise : 0)
        );

    private static IEnumerable<double> PlainAnswers(TrainingPoints problem, double[] query)
    {
        var likeness = Vector<double>.Build.Dense(problem.Count, row => Likeness(Example, query, problem.Points[row].ToArray()));
        return problem.Targets.Select(targets =>
            likeness * Covariance(problem, Example).Solve(Vector<double>.Build.Dense(targets))
        );
    }
}
