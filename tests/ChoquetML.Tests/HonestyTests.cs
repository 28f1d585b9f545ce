namespace ChoquetML.Tests;

/// <summary>The quick form of the null study: what is fitted with a row's label must not vouch for that row.</summary>
[Trait("Category", "Statistics")]
public class HonestyTests
{
    private const int TestRows = 2000;

    /// <summary>In each table the first feature is a number, and the label depends on nothing else.</summary>
    private static readonly Dictionary<string, Shape> Shapes = new()
    {
        ["many categories"] = new(Numbers: 1, Categories: [20, 40, 150, 400, 900]),
        ["many features"] = new(Numbers: 30, Categories: [.. Enumerable.Repeat(4, 20)]),
        ["gaps"] = new(Numbers: 8, Categories: [6, 60], MissingShare: 0.3),
        ["repeats"] = new(Numbers: 3, Categories: [12, 120], Copies: 3),
    };

    private readonly Lab _lab = new();

    public static TheoryData<string, bool> Tables
    {
        get
        {
            var tables = new TheoryData<string, bool>();
            foreach (string name in Shapes.Keys)
            {
                tables.Add(name, true);
                tables.Add(name, false);
            }

            return tables;
        }
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void ShuffledLabelsCostAtMostTwoPercent(string name, bool isRegression)
    {
        var (rows, labels) = Shapes[name].Draw(300, signal: 0, isRegression, seed: 1);
        var test = Shapes[name].Draw(TestRows, signal: 0, isRegression, seed: 2);
        var model = Fit(Shapes[name], rows, labels, isRegression);
        double Loss(IEnumerable<double> answers) =>
            isRegression
                ? Math.Sqrt(answers.Zip(test.Labels, (answer, label) => Math.Pow(answer - label, 2)).Average())
                : answers.Zip(test.Labels, (answer, label) => -Math.Log(label == 1 ? answer : 1 - answer)).Average();

        double loss = Loss(_lab.Score(model, test.Rows).Select(scores => (double)scores[^1]));

        Assert.InRange(loss / Loss(test.Labels.Select(_ => labels.Average())), 0.98, 1.02);
    }

    [Theory]
    [InlineData("many categories")]
    [InlineData("many features")]
    [InlineData("gaps")]
    [InlineData("repeats")]
    public void IdleColumnsSpoilNeitherPredictionsNorIntervals(string name)
    {
        var (rows, labels) = Shapes[name].Draw(900, signal: 1, isRegression: true, seed: 1);
        var test = Shapes[name].Draw(TestRows, signal: 1, isRegression: true, seed: 2);

        var scored = Fit(Shapes[name], rows, labels, isRegression: true)
            .WithCoverage(0.9)
            .Transform(_lab.View(test.Rows, test.Labels));

        // The signal has half of the label's variance.
        Assert.InRange(_lab.Context.Regression.Evaluate(scored).RSquared, 0.45, 0.55);
        Assert.InRange(
            test.Labels.Zip(scored.GetColumn<float>("Lower"), scored.GetColumn<float>("Upper"))
                .Average(row => row.First >= row.Second && row.First <= row.Third ? 1.0 : 0),
            0.87,
            0.93
        );
    }

    [Fact]
    public void AnIdleColumnOfManyCategoriesHasNoMeasuredEffect()
    {
        var shape = new Shape(Numbers: 1, Categories: [100, 200]);
        var (rows, labels) = shape.Draw(500, signal: 1, isRegression: true, seed: 1);

        var effects = Fit(shape, rows, labels, isRegression: true)
            .Model.Explain()
            .Importance.OrderBy(importance => importance.Feature.FirstSlot)
            .Select(importance => importance.Effect.Value)
            .ToArray();

        // Shuffling the signal adds twice its variance to the squared error, which is the label's whole variance.
        Assert.InRange(effects[0], 0.8, 1.2);
        Assert.All(effects[1..], effect => Assert.InRange(effect, -0.01, 0.01));
    }

    [Fact]
    public void AModelThatFoundNothingSaysSo()
    {
        var shape = Shapes["many categories"];
        var (rows, labels) = shape.Draw(300, signal: 0, isRegression: true, seed: 1);

        var model = Lab.Reload(Fit(shape, rows, labels, isRegression: true)).GetChoquetKnnModel();

        var why = model.ExplainPrediction(Lab.Floats(rows[0]));
        var baseline = why.Opinions.Single(opinion => opinion.Kind == OpinionKind.Baseline);
        Assert.Contains(model.Choices, choice => choice.StartsWith("Baseline:", StringComparison.Ordinal));
        Assert.InRange(baseline.Share, 0.5, 1);
        Near.Equal(labels.Average(), baseline.Scores[0], absolute: 1e-5);
        Near.Equal(why.Scores[0], why.Opinions.Sum(opinion => opinion.Share * opinion.Scores[0]), absolute: 1e-5);
    }

    private ChoquetKnnTransformer Fit(Shape shape, double[][] rows, double[] labels, bool isRegression)
    {
        var options = new ChoquetKnnAutoTrainer.Options
        {
            CategoricalFeatures = [.. shape.Categories.Select((_, place) => CategoricalFeature.Slots(shape.Numbers + place))],
            Objective = TuningObjective.LogLoss,
        };
        return isRegression
            ? _lab.Context.Regression.Trainers.ChoquetKnnAuto(options).Fit(_lab.View(rows, labels))
            : _lab.Fit(
                _lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(options),
                rows,
                [.. labels.Select(label => (int)label)]
            );
    }

    /// <param name="Numbers">How many features are numbers.</param>
    /// <param name="Categories">The number of values of each further feature.</param>
    /// <param name="MissingShare">The share of missing values, outside the first feature.</param>
    /// <param name="Copies">How often each row stands in the table.</param>
    private sealed record Shape(int Numbers, int[] Categories, double MissingShare = 0, int Copies = 1)
    {
        public (double[][] Rows, double[] Labels) Draw(int count, double signal, bool isRegression, int seed)
        {
            var random = new Random(seed);
            (double[] Row, double Label) Next()
            {
                double[] row = [.. random.Row(Numbers), .. Categories.Select(values => (double)random.Next(values))];
                double label = (signal * row[0]) + random.NextDouble();
                double[] withGaps =
                [
                    .. row.Select((value, place) => place > 0 && random.NextDouble() < MissingShare ? double.NaN : value),
                ];
                return (
                    withGaps,
                    isRegression ? label
                    : label > 0.8 ? 1
                    : 0
                );
            }

            var drawn = Enumerable.Range(0, count).SelectMany(_ => Enumerable.Repeat(Next(), Copies)).ToArray();
            return ([.. drawn.Select(row => row.Row)], [.. drawn.Select(row => row.Label)]);
        }
    }
}
