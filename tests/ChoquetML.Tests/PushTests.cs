namespace ChoquetML.Tests;

/// <summary>Why an answer is what it is: pushes, the rows behind it, and each feature's effect on predictions.</summary>
[Trait("Category", "Statistics")]
public class PushTests
{
    public static TheoryData<string> Subjects => [.. Subject.All.Keys];

    [Theory]
    [MemberData(nameof(Subjects))]
    public void PushesSumToTheScoreLessTheBase(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data(count: 40);
        var model = Lab.Reload(subject.Pipeline(lab).Fit(lab.View(rows, labels))).GetChoquetKnnModel();
        var why = model.ExplainPrediction(Lab.Floats(subject.Data(seed: 2).Rows[0]));
        int slot = why.PredictedLabel is null ? 0 : model.ClassNames.ToList().IndexOf(why.PredictedLabel);

        Assert.Equal(why.Scores[slot] - why.BaseScore, why.Pushes.Sum(push => push.Amount), 1e-9);
        Assert.Equal(model.Features.ToHashSet(), why.Pushes.Select(push => push.Feature).ToHashSet());
        Assert.Equal(why.Pushes.OrderByDescending(push => Math.Abs(push.Amount)), why.Pushes);
    }

    [Fact]
    public void PushesAreTheShapleyValuesOfTheScore()
    {
        var lab = new Lab();
        double[][] rows = new Random(1).Rows(32, 3);
        var model = lab
            .Context.Regression.Trainers.ChoquetKnn()
            .Fit(lab.View(rows, [.. rows.Select(row => row[0] + (2 * row[1] * row[2]))]));
        double[] query = [0.9, 0.8, 0.1];
        double MeanScoreWith(int mask) =>
            lab.Score(
                    model,
                    [
                        .. rows.Select(row =>
                            row.Select((value, feature) => ((mask >> feature) & 1) == 1 ? query[feature] : value).ToArray()
                        ),
                    ]
                )
                .Average(score => (double)score[0]);
        double[] means = [.. Enumerable.Range(0, 8).Select(MeanScoreWith)];
        int[][] orders =
        [
            [0, 1, 2],
            [0, 2, 1],
            [1, 0, 2],
            [1, 2, 0],
            [2, 0, 1],
            [2, 1, 0],
        ];

        var why = model.Model.ExplainPrediction(Lab.Floats(query));

        Assert.Equal(means[0], why.BaseScore, 1e-6);
        Assert.All(why.Pushes, push =>
        {
            int feature = push.Feature.FirstSlot;
            double expected = orders
                .Select(order => order.TakeWhile(other => other != feature).Sum(other => 1 << other))
                .Average(before => means[before | (1 << feature)] - means[before]);
            Assert.Equal(expected, push.Amount, 0.01);
        });
    }

    [Fact]
    public void AKnownSumIsRecoveredInTheLabelsUnits()
    {
        var lab = new Lab();
        double[][] rows = new Random(2).Rows(400, 4);
        double[] slopes = [30, -20, 5, 0];
        var model = lab
            .Context.Regression.Trainers.ChoquetKnnAuto()
            .Fit(lab.View(rows, [.. rows.Select(row => row.Zip(slopes, (x, slope) => x * slope).Sum())]))
            .Model;
        float[] query = [0.9f, 0.8f, 0.1f, 0.95f];

        Assert.All(model.ExplainPrediction(query).Pushes, push =>
        {
            int feature = push.Feature.FirstSlot;
            Assert.Equal(slopes[feature] * (query[feature] - rows.Average(row => row[feature])), push.Amount, 0.4);
        });
        var curve = model.Explain().EffectCurves.Single(each => each.Feature.FirstSlot == 1);
        Assert.All(curve.Values.Zip(curve.Effects), point =>
            Assert.Equal(slopes[1] * (point.First.Number - rows.Average(row => row[1])), point.Second, 0.5)
        );
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("manhattan")]
    [InlineData("auto")]
    [InlineData("regression-auto")]
    public void CopiesShareEqually(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data();
        static double[] WithCopy(double[] row) => [.. row, 4 * row[0]];
        var model = subject.Pipeline(lab).Fit(lab.View([.. rows.Select(WithCopy)], labels)).GetChoquetKnnModel();

        var pushes = model
            .ExplainPrediction(Lab.Floats(WithCopy([0.95, 0.5, 0, 0])))
            .Pushes.ToDictionary(push => push.Feature.FirstSlot, push => push.Amount);
        var effects = model.Explain().Importance.ToDictionary(each => each.Feature.FirstSlot, each => each.Effect.Value);

        Assert.True(pushes[0] > 0.1);
        Assert.Equal(pushes[0], pushes[4]);
        Assert.True(effects[0] > 0.05);
        Assert.Equal(effects[0], effects[4]);
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("auto")]
    public void NoiseHasNoEffectOnPredictions(string name)
    {
        var lab = new Lab();
        double[][] rows = [.. new Random(3).Rows(400, 8).Select(row => row.Select(x => (2 * x) - 1).ToArray())];
        var model = Subject
            .All[name]
            .Pipeline(lab)
            .Fit(lab.View(rows, [.. rows.Select(row => row[0] + (row[1] * row[2]) > 0 ? 1.0 : 0)]))
            .GetChoquetKnnModel();

        var effects = model.Explain().Importance.ToLookup(each => each.Feature.FirstSlot, each => each.Effect.Value);

        Assert.True(effects[0].Single() > 0.15);
        Assert.All(Enumerable.Range(3, 5), noise => Assert.Equal(0, effects[noise].Single(), 0.02));
    }

    [ReferenceTheory]
    [InlineData("large/wdbc.csv", "auto")]
    [InlineData("large/segment.csv", "auto")]
    [InlineData("large/phoneme.csv", "choquet")]
    [InlineData("large/wdbc.csv", "choquet")]
    public void ReplacingTheLargestPushesMovesTheScoreMostOnRealTables(string file, string name)
    {
        const int Queries = 4;
        var (lab, random, csv) = (new Lab(), new Random(4), NumericCsv.Read(ReferenceData.Dataset(file)));
        int[] classes = csv.Classes;
        int[] order = [.. Enumerable.Range(0, csv.Rows.Length).OrderBy(_ => random.Next()).Take(400)];
        double[][] training = [.. order[Queries..].Select(row => csv.Rows[row])];
        var fitted = Subject
            .All[name]
            .Pipeline(lab)
            .Fit(lab.View(training, [.. order[Queries..].Select(row => (double)classes[row])]));
        int count = training[0].Length / 3;
        double Fall(double[] query, Func<PredictionExplanation, Func<IEnumerable<int>>> choose)
        {
            var why = fitted.GetChoquetKnnModel().ExplainPrediction(Lab.Floats(query));
            int slot = why.Scores.ToList().IndexOf(why.Scores.Max());
            var features = choose(why);
            double[] Replaced(double[] donor)
            {
                var chosen = features().Take(count).ToHashSet();
                return [.. query.Select((value, feature) => chosen.Contains(feature) ? donor[feature] : value)];
            }

            return why.Scores[slot] - lab.Score(fitted, [.. training.Take(40).Select(Replaced)]).Average(scores => scores[slot]);
        }

        double ofLargest = order[..Queries]
            .Average(row =>
                Fall(csv.Rows[row], why =>
                    () => why.Pushes.OrderByDescending(push => push.Amount).Select(push => push.Feature.FirstSlot)
                )
            );
        double ofRandom = order[..Queries]
            .Average(row => Fall(csv.Rows[row], why => () => Enumerable.Range(0, why.Values.Count).OrderBy(_ => random.Next())));

        Assert.True(ofLargest > 1.5 * ofRandom && ofLargest > 0.03, $"{ofLargest} against {ofRandom}");
    }

    [Fact]
    public void RowsWeighForAndAgainst()
    {
        var lab = new Lab();
        double[][] rows =
        [
            [0],
            [1],
            [2],
            [3],
            [4],
            [50],
            [51],
        ];
        var ofClasses = lab.Classify(rows, [0, 0, 1, 0, 1, 1, 1]).Model.ExplainPrediction([0.1f]);
        var ofNumbers = lab
            .Context.Regression.Trainers.ChoquetKnn()
            .Fit(lab.View(rows, [2, 0, 1, 90, 3, 100, 100]))
            .Model.ExplainPrediction([0.1f]);

        Assert.Equal([0, 1, 3], ofClasses.RowsFor.Select(row => row.Row));
        Assert.Equal([2, 4], ofClasses.RowsAgainst.Select(row => row.Row));
        Assert.Equal([1, 2, 0, 4], ofNumbers.RowsFor.Select(row => row.Row));
        Assert.Equal([3], ofNumbers.RowsAgainst.Select(row => row.Row));
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("on-demand")]
    [InlineData("regression-auto")]
    public void ATrainingRowIsExplainedWithoutItselfToo(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data();
        var model = subject.Pipeline(lab).Fit(lab.View(rows, labels)).GetChoquetKnnModel();

        var why = model.ExplainPrediction(Lab.Floats(rows[7]));

        Assert.Equal([7], why.EqualRows);
        Assert.Equal(7, why.Neighbors[0].Row);
        Assert.DoesNotContain(7, why.WithoutEqualRows!.Neighbors.Select(row => row.Row));
        Assert.Equal(why.Neighbors[1].Row, why.WithoutEqualRows.Neighbors[0].Row);
        Assert.Null(model.ExplainPrediction(Lab.Floats(subject.Data(seed: 2).Rows[0])).WithoutEqualRows);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(14)]
    public void TiedGapsShareByTheirWeights(int features)
    {
        double[] weights = [.. Enumerable.Range(1, features).Select(feature => 2.0 * feature / features / (features + 1))];
        double[][] rows = [new double[features], [.. weights.Select(_ => 1.0)]];
        var options = new ChoquetKnnTrainer.Options { CustomMeasure = MonotoneMeasure.Additive(weights) };

        Near.Equal(
            weights,
            new Lab().Classify(rows, [0, 1], options).Model.ExplainPrediction(new float[features]).Neighbors[1].Contributions
        );
    }

    [Fact]
    public void TiedGapsAreAveragedOverTheirOrders()
    {
        // The third gap is the largest. After it, the first feature adds 0.4 or 0.6, and the second 0.2 or 0.4.
        var measure = MonotoneMeasure.FromTable([0, 0.1, 0.1, 0.3, 0.2, 0.6, 0.4, 1]);
        var options = new ChoquetKnnTrainer.Options
        {
            CustomMeasure = measure,
            Alpha = 0,
            Scaling = FeatureScaling.None,
        };

        var why = new Lab()
            .Classify(
                [
                    [0, 0, 0],
                    [1, 1, 2],
                ],
                [0, 1],
                options
            )
            .Model.ExplainPrediction([0, 0, 0]);

        Near.Equal([0.5, 0.3, 0.4], why.Neighbors[1].Contributions);
    }
}
