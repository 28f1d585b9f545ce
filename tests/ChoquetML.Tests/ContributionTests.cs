namespace ChoquetML.Tests;

/// <summary>The column <c>FeatureContributions</c>.</summary>
public class ContributionTests
{
    private const string Column = "FeatureContributions";

    private readonly Lab _lab = new();

    [Theory]
    [InlineData("choquet")]
    [InlineData("mah")]
    [InlineData("shortlist")]
    [InlineData("auto")]
    [InlineData("binary")]
    [InlineData("binary-on-demand")]
    [InlineData("binary-auto")]
    [InlineData("regression")]
    [InlineData("regression-auto")]
    public void TheySumToTheScoreLessTheBaseWhateverTheThreadsAndTheBatch(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data(count: 40);
        double[][] queries = subject.Data(count: 6, seed: 2).Rows;
        var model = subject
            .Pipeline(_lab, options => (options.OutputFeatureContributions, options.NumberOfThreads) = (true, 1))
            .Fit(_lab.View(rows, labels));
        var loaded = Lab.Reload(model).WithChoquetKnn(knn => knn.WithNumberOfThreads(3));
        var engine = _lab.Context.Model.CreatePredictionEngine<Example, Reasoned>(
            model,
            inputSchemaDefinition: Lab.SchemaOf(subject.Features)
        );

        float[][] contributions = ContributionsOf(model, queries);

        Assert.Equal(contributions, ContributionsOf(loaded, [.. Enumerable.Reverse(queries)]).AsEnumerable().Reverse());
        Assert.Equal(contributions[4], engine.Predict(new Example { Features = Lab.Floats(queries[4]) }).FeatureContributions);
        Assert.All(queries.Zip(contributions), row =>
        {
            var knn = model.GetChoquetKnnModel();
            var why = knn.ExplainPrediction(Lab.Floats(row.First));
            int slot = Math.Max(0, knn.ClassNames.ToList().IndexOf(why.PredictedLabel!));
            Assert.Equal(why.Scores[slot] - why.BaseScore, row.Second.Sum(), 1e-5);
        });
    }

    /// <summary>For a class the steps are of its probability, also for the first of two.</summary>
    [Theory]
    [InlineData("choquet")]
    [InlineData("auto")]
    [InlineData("binary-auto")]
    [InlineData("regression-auto")]
    public void TheyAreNearTheShapleyValuesOfAllCoalitionsAndAllRows(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data(count: 128);
        var model = subject.Pipeline(_lab, options => options.OutputFeatureContributions = true).Fit(_lab.View(rows, labels));
        double[][] queries =
        [
            [0.1, 0.3, 0, 0],
            [0.9, 0.8, 0, 0],
            [0.7, 0.1, 0, 0],
        ];

        Assert.All(queries.Zip(ContributionsOf(model, queries)), row =>
            Near.Equal(PlainShapleyValues(model, rows, row.First), row.Second.Select(push => (double)push), absolute: 0.04)
        );
    }

    [Fact]
    public void WithSevenFeaturesTheyAreNearTheShapleyValuesToo()
    {
        double[][] rows = new Random(3).Rows(256, 7);
        var model = _lab
            .Context.Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { OutputFeatureContributions = true })
            .Fit(_lab.View(rows, [.. rows.Select(row => (2 * row[0]) - row[1])]));
        double[] query = [0.9, 0.8, 0.5, 0.2, 0.4, 0.6, 0.3];

        Near.Equal(
            PlainShapleyValues(model, rows, query),
            ContributionsOf(model, [query])[0].Select(push => (double)push),
            absolute: 0.05
        );
    }

    [Fact]
    public void CopiesShareAConstantGetsNothingAndAnUnusableRowGetsNaN()
    {
        var (rows, labels) = Subject.All["regression"].Data();
        static double[] Widened(double[] row) => [row[0], row[1], 4 * row[0], 7];
        var model = _lab.Context.Regression.Trainers.ChoquetKnn().Fit(_lab.View([.. rows.Select(Widened)], labels));

        float[][] contributions = ContributionsOf(
            model.WithOutputFeatureContributions(),
            [Widened([0.95, 0.5]), Widened([double.PositiveInfinity, 0])]
        );

        Assert.True(contributions[0][0] > 0.3);
        Assert.Equal(contributions[0][0], contributions[0][2]);
        Assert.Equal(0, contributions[0][3]);
        Assert.All(contributions[1], push => Assert.True(float.IsNaN(push)));
        Assert.Null(model.Transform(_lab.View(rows)).Schema.GetColumnOrNull(Column));
    }

    [Fact]
    public void SlotsAreTheTablesColumnsAndCoverDatesManyCategoriesAndWords()
    {
        var random = new Random(0);
        string[] fillers = ["the", "parcel", "came", "today", "by", "van", "and", "was", "left", "outside", "our", "door"];
        Review[] reviews =
        [
            .. Enumerable
                .Range(0, 900)
                .Select(row =>
                {
                    var day = new DateTime(2024, 1, 1).AddDays(random.Next(300));
                    int shop = random.Next(90);
                    bool isBroken = random.Next(2) == 0;
                    return new Review(
                        $"{string.Join(' ', random.GetItems(fillers, 7))} {(isBroken ? "broken" : "lovely")}",
                        $"shop {(char)('a' + (shop / 10))}{(char)('a' + (shop % 10))}",
                        day,
                        (isBroken ? -3 : 3) + (shop % 2 == 0 ? 2 : -2) + (day.DayOfWeek == DayOfWeek.Sunday ? 7 : 0)
                    );
                }),
        ];
        var ml = _lab.Context;
        var model = ml
            .Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { CategoricalColumns = ["Shop"] })
            .Append(
                ml.Regression.Trainers.ChoquetKnnAuto(new ChoquetKnnAutoTrainer.Options { OutputFeatureContributions = true })
            )
            .Fit(ml.Data.LoadFromEnumerable(reviews));

        var scored = model.Transform(
            ml.Data.LoadFromEnumerable([
                new Review("our van was broken outside the door", "shop aa", new DateTime(2024, 6, 2), 0),
            ])
        );
        VBuffer<ReadOnlyMemory<char>> names = default;
        scored.Schema[Column].GetSlotNames(ref names);

        Assert.Equal(["Text", "Shop", "Day"], names.DenseValues().Select(name => name.ToString()));
        Near.Equal([-3, 2, 6], scored.GetColumn<float[]>(Column).Single().Select(push => (double)push), absolute: 0.6);
    }

    [Fact]
    public void AnUpdatedModelIsExplainedAnew()
    {
        double[][] rows = new Random(1).Rows(40, 1);
        var model = _lab.Context.Regression.Trainers.ChoquetKnn(numberOfNeighbors: 1).Fit(_lab.View(rows, new double[40]));
        model = model.WithOutputFeatureContributions();
        Assert.Equal(
            0,
            ContributionsOf(
                model,
                [
                    [2],
                ]
            )[0][0]
        );

        var updated = model.WithRows(
            _lab.View(
                [
                    [2],
                ],
                [41]
            )
        );

        Assert.Equal(
            40,
            ContributionsOf(
                updated,
                [
                    [2],
                ]
            )[0][0],
            0.05
        );
    }

    private float[][] ContributionsOf(ITransformer model, double[][] queries) =>
        [.. model.Transform(_lab.View(queries)).GetColumn<float[]>(Column)];

    private double[] PlainShapleyValues(ITransformer model, double[][] rows, double[] query)
    {
        float[] own = _lab.Score(model, query)[0];
        int slot = Array.IndexOf(own, own.Max());
        double sign = Lab.StepOf(model).Threshold > own[0] ? -1 : 1;
        static bool Has(int mask, int feature) => ((mask >> feature) & 1) == 1;
        double Worth(int mask) =>
            _lab.Score(
                    model,
                    [.. rows.Select(row => row.Select((x, feature) => Has(mask, feature) ? query[feature] : x).ToArray())]
                )
                .Average(scores => sign * scores[slot]);
        double[] worth = [.. Enumerable.Range(0, 1 << query.Length).Select(Worth)];
        double Shapley(int feature) =>
            Enumerable
                .Range(0, worth.Length)
                .Where(mask => !Has(mask, feature))
                .GroupBy(int.PopCount)
                .Average(ofSize => ofSize.Average(mask => worth[mask | (1 << feature)] - worth[mask]));
        return [.. Enumerable.Range(0, query.Length).Select(Shapley)];
    }

    private sealed record Review(string Text, string Shop, DateTime Day, float Label);

    private sealed class Reasoned
    {
        public float[] FeatureContributions { get; set; } = [];
    }
}
