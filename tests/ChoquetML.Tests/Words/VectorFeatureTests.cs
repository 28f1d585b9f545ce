using System.Numerics.Tensors;
using static ChoquetML.Tests.Featurization.Frame;

namespace ChoquetML.Tests.Words;

public class VectorFeatureTests
{
    private const int Width = 48;

    private static readonly Review[] Training = Reviews.Draw(300, seed: 1);
    private static readonly Review[] Later = Reviews.Draw(100, seed: 2);

    private readonly MLContext _ml = new(0);

    private IDataView Data => _ml.Data.LoadFromEnumerable(Training);

    private IDataView LaterData => _ml.Data.LoadFromEnumerable(Later);

    [Theory]
    [InlineData("table", "Remark:Text Size:Number")]
    [InlineData("table, normalized", "Remark:Text Size:Number")]
    [InlineData("table, concatenated", "Size:Number Remark:Text Table.Size:Number")]
    [InlineData("stock", "Features:Text")]
    [InlineData("stock, concatenated", "Size:Number Words:Text")]
    [InlineData("hashed", "Size:Number Words:Text")]
    public void AutoTakesATextAsOneFeatureHoweverItArrives(string route, string features)
    {
        var transforms = _ml.Transforms;
        var joined = transforms.Concatenate("Features", "Size", "Words");
        IEstimator<ITransformer> steps = route switch
        {
            "table" => transforms.FeaturizeTable(),
            "table, normalized" => transforms.FeaturizeTable().Append(transforms.NormalizeMinMax("Features")),
            "table, concatenated" => transforms
                .FeaturizeTable(new TableFeaturizingEstimator.Options { OutputColumnName = "Table" })
                .Append(transforms.Concatenate("Features", "Size", "Table")),
            "stock" => transforms.Text.FeaturizeText("Features", "Remark"),
            "stock, concatenated" => transforms.Text.FeaturizeText("Words", "Remark").Append(joined),
            _ => transforms.Text.ProduceHashedWordBags("Words", "Remark", numberOfBits: 12).Append(joined),
        };
        var model = steps.Append(Auto(route == "hashed" ? ["Words"] : null)).Fit(Data);
        Assert.Equal(features, KindsOf(model));
        Assert.InRange(RSquared(model, LaterData), 0.85, 1);
        Assert.Equal(Lab.ScoresOf(model.Transform(LaterData)), Lab.ScoresOf(Lab.Reload(model).Transform(LaterData)));
        if (route != "hashed")
        {
            var why = Lab.Reload(model).ExplainPredictions(Rows(Later.First(review => review.Label < -2))).Single();
            Assert.Equal("awful", why.WordPushes[0].Word);
            Assert.InRange(why.WordPushes[0].Amount, -6, -2);
        }
    }

    [Fact]
    public void ANewTextGetsEveryKindOfAnswer()
    {
        var model = Fit().WithChoquetKnn(knn => knn.WithCoverage(0.9).WithOutputNovelty(true).WithOutputNeighbors(true));
        Review[] queries = [.. Later[..5], new() { Remark = "qqq" }, new() { Size = 9, Remark = "superb " + Later[0].Remark }];
        var scored = model.Transform(Rows(queries));
        float[] scores = [.. scored.GetColumn<float>("Score")];
        Assert.All(scores, score => Assert.True(float.IsFinite(score)));
        Assert.All(scores.Zip(scored.GetColumn<float>("Upper")), each => Assert.True(each.Second > each.First));
        Assert.All(scored.GetColumn<float>("Novelty"), novelty => Assert.InRange(novelty, 0, 1));
        using var engine = _ml.Model.CreatePredictionEngine<Review, Answer>(model);
        Assert.Equal(scores, queries.Select(query => engine.Predict(query).Score));

        var parameters = model.GetChoquetKnnModel();
        Assert.Null(parameters.CheckBatch(model.Transform(LaterData).GetColumn<float[]>("Features")));
        var why = model.ExplainPredictions(Rows(queries[0])).Single();
        Assert.Equal(scores[0], why.Scores[0]);
        Assert.Equal(scores[0] - why.BaseScore, why.Pushes.Sum(push => push.Amount), 1e-4);
        Assert.Equal(queries[0].Remark, why.ColumnPushes.Single(push => push.ColumnName == "Remark").Value);
        Assert.All(why.Neighbors, neighbor =>
            Assert.Subset(
                Training[neighbor.Row].Remark.Split(' ').Append("…").ToHashSet(),
                neighbor.Values[0].Category!.Split(' ').ToHashSet()
            )
        );
        Assert.Equal("Remark", parameters.Explain().Importance.MaxBy(each => each.Effect.Value)!.Feature.Name);
    }

    [Fact]
    public void ATrainingTextKeepsItsWordsWhenItsRowIsLeftOut()
    {
        var review = Training.First(each => each.Label > 3);
        var without = Fit().ExplainPredictions(Rows(review)).Single().WithoutEqualRows!;
        Assert.Equal("superb", without.WordPushes[0].Word);
        Assert.InRange(without.Scores[0], 2, 6);
    }

    [Fact]
    public void RowsComeAndGo()
    {
        var model = Fit();
        var featurizer = model.GetTableFeaturizer();
        var test = featurizer.Transform(Rows(Reviews.Draw(100, seed: 3)));
        var larger = Lab.StepOf(model).WithRows(featurizer.Transform(Rows(Later[..10])));
        var added = larger.Model.FindNeighbors(featurizer.Transform(LaterData).GetColumn<float[]>("Features").First())[0];
        Assert.Equal((Training.Length, 0), (added.Row, added.Distance));
        Assert.InRange(RSquared(Lab.Reload(larger.WithoutRows([0, 1, 2])), test), 0.85, 1);

        // Too few rows are left for effects, and new texts must still be scored.
        var tiny = Lab.Reload(larger.WithoutRows(Enumerable.Range(0, Training.Length)));
        Assert.All(Lab.ScoresOf(tiny.Transform(test)), scores => Assert.InRange(scores[0], -4, 5));
        Assert.NotEmpty(tiny.GetChoquetKnnModel().ExplainPrediction(test.GetColumn<float[]>("Features").First()).Pushes);
    }

    [Fact]
    public void CrossValidationWithGroupsLearnsWordsAndNothingFromShuffledLabels()
    {
        double Validate(IEnumerable<float> labels)
        {
            var data = Of(
                Texts("Remark", Training.Select(review => review.Remark)),
                Column("Author", Training.Select((_, row) => row / 3)),
                Column("Label", labels)
            );
            var pipeline = _ml
                .Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { GroupColumnName = "Author" })
                .Append(_ml.Regression.Trainers.ChoquetKnnAuto(new ChoquetKnnAutoTrainer.Options { GroupColumnName = "Author" }));
            return _ml
                .Regression.CrossValidate(data, pipeline, 3, samplingKeyColumnName: "Author")
                .Average(fold => fold.Metrics.RSquared);
        }

        float[] labels = [.. Training.Select(review => review.Label)];
        Assert.InRange(Validate([.. labels]), 0.8, 1);
        new Random(0).Shuffle(labels);
        Assert.InRange(Validate(labels), -0.08, 0.03);
    }

    [Fact]
    public void ANameThatIsNoiseCostsNextToNothing()
    {
        string[] names = Reviews.Words(60, new Random(5));
        IDataView Draw(int seed)
        {
            var random = new Random(seed);
            float[] x = [.. Enumerable.Range(0, 400).Select(_ => random.NextSingle())];
            return Of(
                Texts("name", [.. x.Select(_ => string.Join(' ', random.GetItems(names, 2)))]),
                Column("x", x),
                Column("Label", [.. x.Select(value => MathF.Sin(6 * value) + random.NextSingle())])
            );
        }

        double Score(params string[] ignored) =>
            RSquared(
                _ml.Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { IgnoredColumns = ignored })
                    .Append(Auto())
                    .Fit(Draw(1)),
                Draw(2)
            );
        Assert.InRange(Score("name") - Score(), -0.01, 0.01);
    }

    [Fact]
    public void ThePapersTrainerLeavesFreeTextOutAndTakesARepeatingOneAsCategories()
    {
        var data = Of(
            Texts("Remark", Training.Select(review => review.Remark)),
            Texts("Shop", Training.Select((_, row) => $"{(row % 2 == 0 ? "north" : "south")} road {row % 40}")),
            Column("Label", Training.Select(review => review.Label))
        );
        ITransformer FitPlain(TableFeaturizingEstimator.Options options) =>
            _ml.Transforms.FeaturizeTable(options).Append(_ml.Regression.Trainers.ChoquetKnn()).Fit(data);
        var model = FitPlain(new());
        Assert.All(model.GetTableFeaturizer().Columns.Take(2), column => Assert.Equal(ColumnRole.Text, column.Role));
        Assert.Equal("Shop:Category", KindsOf(model));
        model
            .GetChoquetKnnModel()
            .Warnings.Single(warning => warning.Kind == FitWarningKind.TextLeftOut)
            .Message.AssertMentions("'Remark'", "ChoquetKnnAuto");
        Assert.Equal(
            Lab.ScoresOf(FitPlain(new() { IgnoredColumns = ["Remark"], CategoricalColumns = ["Shop"] }).Transform(data)),
            Lab.ScoresOf(model.Transform(data))
        );
        Assert
            .ThrowsAny<ArgumentException>(() => FitPlain(new() { IgnoredColumns = ["Shop"] }))
            .Message.AssertMentions("'Remark'", "ChoquetKnnAuto");
    }

    [Fact]
    public void TextsThatRepeatHaveAnEffectCurve()
    {
        var random = new Random(6);
        int[] shops = [.. Enumerable.Range(0, 400).Select(row => row % 40)];
        var data = Of(
            Texts("Shop", shops.Select(shop => $"{(shop % 2 == 0 ? "North" : "South")} Road {(char)('a' + (shop / 2))}")),
            Column("Label", [.. shops.Select(shop => (shop % 2 == 0 ? 2 : -2) + random.NextSingle())]),
            Column("Size", [.. shops.Select(_ => random.NextSingle())])
        );
        var model = _ml.Transforms.FeaturizeTable().Append(Auto()).Fit(data).GetChoquetKnnModel();
        var curve = model.Explain().EffectCurves.Single(each => each.Feature.Kind == FeatureKind.Text);
        Assert.Equal(40, curve.Values.Count);
        Assert.All(curve.Values.Zip(curve.Effects), point =>
            Assert.Equal(point.First.Category![0] == 'N' ? 2 : -2, point.Second, 0.5)
        );
    }

    [Fact]
    public void WhereAutoFallsBackTheWordsStaySeparateFeatures()
    {
        var model = _ml.Transforms.Text.FeaturizeText("Features", "Remark").Append(Auto()).Fit(Rows(Training[..3]));
        Assert.All(model.GetChoquetKnnModel().Features, feature => Assert.Equal(1, feature.SlotCount));

        var named = _ml.Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { TextColumns = ["Remark"] });
        Assert.Equal("Size:Number", KindsOf(named.Append(Auto()).Fit(Rows(Training[..10]))));
    }

    [Fact]
    public void OnnxRefusesFreeTextWithAdvice() =>
        Assert
            .Throws<NotSupportedException>(() => _ml.Model.ConvertToOnnx(Fit(), Data, new MemoryStream()))
            .Message.AssertMentions("'Remark'", "ML.NET");

    [Fact]
    public void OnnxAgreesOnKnownAndNewEmbeddings()
    {
        var model = _ml
            .Transforms.Concatenate("Features", "Size", "Vector")
            .Append(Auto())
            .Fit(Embedded(60, 1, hasUnitLength: true));

        Assert.All([1, 2], seed => Shifts.Defaults.AssertAllAgree(model, Embedded(10, seed, hasUnitLength: true)));
    }

    [Theory]
    [InlineData(true, false, null, true)]
    [InlineData(true, true, null, true)]
    [InlineData(false, false, null, false)]
    [InlineData(false, true, "Vector", true)]
    [InlineData(true, false, "", false)]
    public void AnEmbeddingIsKnownByItsLengthOrItsName(bool hasUnitLength, bool isNormalized, string? named, bool isOneFeature)
    {
        IEstimator<ITransformer> steps = _ml.Transforms.Concatenate("Features", "Size", "Vector");
        steps = isNormalized ? steps.Append(_ml.Transforms.NormalizeMeanVariance("Features")) : steps;
        var model = steps
            .Append(Auto(named?.Split(',', StringSplitOptions.RemoveEmptyEntries)))
            .Fit(Embedded(150, 1, hasUnitLength));
        Assert.Equal(isOneFeature ? 2 : 1 + Width, model.GetChoquetKnnModel().Features.Count);
        if (isOneFeature)
        {
            Assert.Equal("Size:Number Vector:Embedding", KindsOf(model));
            Assert.InRange(RSquared(Lab.Reload(model), Embedded(100, 2, hasUnitLength)), 0.85, 1);
            Assert.Empty(model.ExplainPredictions(Embedded(1, 3, hasUnitLength)).Single().WordPushes);
        }
    }

    [Fact]
    public void AnEmbeddingWithANaNIsMissingAndOneWithAnInfinityUnusable()
    {
        var model = _ml
            .Transforms.Concatenate("Features", "Size", "Vector")
            .Append(Auto())
            .Fit(Embedded(60, 1, hasUnitLength: true));
        var queries = new[] { float.NaN, float.PositiveInfinity }.Select(odd => new Item
        {
            Vector = [odd, .. new float[Width - 1]],
        });
        Assert.Equal(
            [true, false],
            model.Transform(_ml.Data.LoadFromEnumerable(queries)).GetColumn<float>("Score").Select(float.IsFinite)
        );
    }

    [Fact]
    public void ANamedColumnMustBeInTheFeatures()
    {
        string Refusal(string name) =>
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    _ml.Transforms.Concatenate("Features", "Size").Append(Auto([name])).Fit(Embedded(60, 1, true))
                )
                .Message;
        Refusal("Vector").AssertMentions("VectorColumns", "'Vector'", "'Features'");
        Refusal("Absent").AssertMentions("VectorColumns", "'Absent'");
    }

    [Fact]
    public void ExplainNamesThreeColumnsThatActOnlyTogether()
    {
        var random = new Random(4);
        int[][] rows = [.. Enumerable.Range(0, 1500).Select(_ => random.GetItems([0, 1, 2, 3], 5))];
        var data = Of([
            .. Enumerable.Range(0, 5).Select(column => Texts($"x{column}", rows.Select(row => $"v{row[column]}"))),
            Column(
                "Label",
                [.. rows.Select(row => ((row[0] + row[2] + row[3]) % 4) + (row[0] * row[2] % 3) + random.NextSingle())]
            ),
        ]);
        var subsets = _ml.Transforms.FeaturizeTable().Append(Auto()).Fit(data).GetChoquetKnnModel().Explain().Subsets;
        Assert.Equal(["x0", "x2", "x3"], subsets[0].Features.Select(feature => feature.Name));
        Assert.InRange(subsets.Sum(subset => subset.Share), 0.5, 1);
    }

    private static string KindsOf(ITransformer model) =>
        string.Join(' ', model.GetChoquetKnnModel().Features.Select(feature => $"{feature.Name}:{feature.Kind}"));

    private ChoquetKnnAutoTrainer Auto(string[]? vectors = null) =>
        _ml.Regression.Trainers.ChoquetKnnAuto(new ChoquetKnnAutoTrainer.Options { VectorColumns = vectors });

    private TransformerChain<ChoquetKnnTransformer> Fit() => _ml.Transforms.FeaturizeTable().Append(Auto()).Fit(Data);

    private IDataView Rows(params Review[] reviews) => _ml.Data.LoadFromEnumerable(reviews);

    private double RSquared(ITransformer model, IDataView data) => _ml.Regression.Evaluate(model.Transform(data)).RSquared;

    /// <summary>The label is the sum of the coordinates, so no few of them would do.</summary>
    private IDataView Embedded(int count, int seed, bool hasUnitLength)
    {
        var random = new Random(seed);
        Item Next()
        {
            float[] vector = [.. Enumerable.Range(0, Width).Select(_ => random.NextSingle() - 0.5f)];
            TensorPrimitives.Divide(vector, hasUnitLength ? TensorPrimitives.Norm(vector) : 1, vector);
            return new()
            {
                Vector = vector,
                Size = random.NextSingle(),
                Label = vector.Sum(),
            };
        }

        return _ml.Data.LoadFromEnumerable(Enumerable.Range(0, count).Select(_ => Next()).ToArray());
    }

    private sealed class Item
    {
        [VectorType(Width)]
        public float[] Vector { get; set; } = [];

        public float Size { get; set; }

        public float Label { get; set; }
    }

    private sealed class Answer
    {
        public float Score { get; set; }
    }
}
