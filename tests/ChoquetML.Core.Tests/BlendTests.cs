using ChoquetML.Core.Auto.Blending;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.CoreTests;

/// <summary>The meta-learners, against a grid search and against the probabilities that made the data.</summary>
public class BlendTests
{
    private const int Count = 6000;

    [Fact]
    public void TheNumberBlendIsTheBestMeanOnAGrid() => Draw.Cases(5, random =>
        {
            double[] truth = random.Row(Count);
            double[] noises = [.. random.Row(3).Select(size => 0.1 + size)];
            double[][] answers =
            [
                .. truth.Select(label => noises.Select(size => label + (size * (random.NextDouble() - 0.5))).ToArray()),
            ];
            double Error(double[] shares) =>
                answers.Zip(truth, (row, label) => Math.Pow(Vectors.Dot(row, shares) - label, 2)).Sum();
            var grid =
                from a in Enumerable.Range(0, 21)
                from b in Enumerable.Range(0, 21 - a)
                select new[] { a / 20.0, b / 20.0, (20 - a - b) / 20.0 };

            var blend = NumberBlend.Fit(Of(answers, [.. truth.Select(label => new[] { label })]));

            Near.Equal(grid.MinBy(Error)!, blend.Shares, absolute: 0.05);
        });

    [Fact]
    public void ALearnerThatIsAlwaysFurtherOutGetsNoNegativeShare()
    {
        double[] errors = [.. new Random(1).Row(Count).Select(error => error - 0.5)];

        var blend = NumberBlend.Fit(
            Of([.. errors.Select(error => new[] { error, 2 * error })], [.. errors.Select(_ => new[] { 0.0 })])
        );

        Near.Equal([1, 0], blend.Shares, absolute: 1e-6);
    }

    [Fact]
    public void TheClassBlendCalibratesAnOverconfidentLearnerAndIgnoresNoise()
    {
        var random = new Random(1);
        static double[] Answers(double chance, double noise)
        {
            double overconfident = chance * chance / ((chance * chance) + ((1 - chance) * (1 - chance)));
            return [1 - overconfident, overconfident, 1 - noise, noise];
        }

        double[] chances = random.Row(Count);
        var outOfFold = Of(
            [.. chances.Select(chance => Answers(chance, random.NextDouble()))],
            [.. chances.Select(chance => random.NextDouble() < chance ? [0, 1] : new[] { 1.0, 0 })]
        );

        var blend = ClassBlendFitter.Fit(outOfFold, [0.5, 0.5], Execution.Serial);

        Assert.InRange(blend.Shares[1], 0, 0.05);
        Assert.All([0.1, 0.3, 0.5, 0.8], chance =>
        {
            double[] blended = new double[2];
            blend.Apply(Answers(chance, noise: 0.5), blended);
            Near.Equal([1 - chance, chance], blended, absolute: 0.03);
        });
    }

    [Theory]
    [InlineData(-50, 10)]
    [InlineData(5, 15)]
    [InlineData(50, 20)]
    public void ShrinkageFollowsTheEvidence(double evidence, double expected)
    {
        double[] answer = [20];

        Shrinkage.Given(evidence, baseline: [10]).ApplyInplace(answer);

        Near.Equal(expected, answer[0]);
    }

    private static OutOfFoldPredictions Of(double[][] answers, double[][] truth) =>
        new(Sorting.Identity(truth.Length), RowMatrix.FromRows(answers), RowMatrix.FromRows(truth), [.. truth.Select(_ => 1.0)]);
}
