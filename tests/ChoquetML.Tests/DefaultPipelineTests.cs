using OutputKind = Microsoft.ML.Transforms.OneHotEncodingEstimator.OutputKind;

namespace ChoquetML.Tests;

/// <summary>Pipelines as users write them: ML.NET's encoders and normalizers with their default arguments, in any order.</summary>
public class DefaultPipelineTests
{
    private static readonly string[] Cities = [.. Enumerable.Range(0, 12).Select(city => $"St. {(char)('A' + city)}")];

    private readonly MLContext _ml = new(seed: 0);

    private TransformsCatalog Transforms => _ml.Transforms;

    [Fact]
    public void EveryPipelineFindsTheFeaturesAndLearns() => Draw.Cases(60, random =>
        {
            string encoder = random.OneOf("onehot", "onehot", "onehot", "bag", "hash", "hashbag");
            string[] columns = ["City", "Year", "Noise"];
            random.Shuffle(columns);
            bool isHashed = encoder.StartsWith("hash", StringComparison.Ordinal);

            // The robust scaler fails on a hash's sparse slots, and binning 65,536 of them is too slow for a test.
            string[] normalizers = isHashed
                ? ["none", "minmax", "meanvariance"]
                : ["none", "minmax", "meanvariance", "robust", "binning"];
            string[] before = [.. columns.Select(_ => random.OneOf(["none", .. normalizers]))];
            string after = random.OneOf(normalizers);
            bool selects = random.Next(3) == 0;
            var steps = Encode(encoder);
            foreach (var (column, normalizer) in columns.Zip(before))
            {
                steps = steps.Append(Normalize(normalizer, column));
            }

            steps = steps.Append(Transforms.Concatenate("Features", columns)).Append(Normalize(after, "Features"));
            steps = selects ? steps.Append(Transforms.SelectColumns("Features", "Label")) : steps;
            ITransformer model = steps.Append(_ml.BinaryClassification.Trainers.ChoquetKnn()).Fit(Sales(random, 240));
            model = random.Next(4) == 0 ? Lab.Reload(model) : model;
            var features = model.GetChoquetKnnModel().Features;
            double accuracy = _ml.BinaryClassification.Evaluate(model.Transform(Sales(random, 120))).Accuracy;

            // Nothing is left of a hashed column's name once the column is dropped.
            bool losesName = selects && isHashed;
            string pipeline = $"{encoder}, {string.Join(' ', columns.Zip(before))}, {after}, selects: {selects}";
            Assert.Equal(
                $"{pipeline}: {string.Join(' ', columns.Select(column => column == "City" ? "City*" : column))}",
                $"{pipeline}: {string.Join(' ', features.Take(5).Select(feature => feature.Kind == FeatureKind.Category ? $"{(losesName ? "City" : feature.Name)}*" : feature.Name))}"
            );
            Assert.True(accuracy > 0.85, $"{pipeline}: {accuracy}");
        });

    [Theory]
    [InlineData("minmax")]
    [InlineData("meanvariance")]
    public void AFeatureFarFromZeroStillCounts(string normalizer)
    {
        var data = _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 20)
                .Select(i => new Sale
                {
                    Year = 2000 + i,
                    Noise = 7 * i % 20,
                    Label = i >= 10,
                })
        );
        var featurizer = Transforms.Concatenate("Features", "Year", "Noise").Append(Normalize(normalizer, "Features"));
        float[] Probabilities(FeatureScaling scaling) =>
            [
                .. featurizer
                    .Append(_ml.BinaryClassification.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Scaling = scaling }))
                    .Fit(data)
                    .Transform(data)
                    .GetColumn<float>("Probability"),
            ];

        Assert.Equal(Probabilities(FeatureScaling.Range), Probabilities(FeatureScaling.Automatic));
        Assert.NotEqual(Probabilities(FeatureScaling.None), Probabilities(FeatureScaling.Automatic));
    }

    [Theory]
    [InlineData("minmax")]
    [InlineData("meanvariance")]
    public void ALateYearIsNew(string normalizer)
    {
        var data = _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 20)
                .Select(i => new Sale
                {
                    Year = 2000 + i,
                    Noise = 7 * i % 20,
                    Label = i >= 10,
                })
        );
        var model = Transforms
            .Concatenate("Features", "Year", "Noise")
            .Append(Normalize(normalizer, "Features"))
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
            .Fit(data);
        Assert.Equal(
            [true],
            model.Transform(_ml.Data.LoadFromEnumerable([new Sale { Year = 2019, Noise = 1 }])).GetColumn<bool>("PredictedLabel")
        );
    }

    [Fact]
    public void ANormalizerThatEvensTheFeaturesOutIsHonoured()
    {
        // One outlier makes the ranges very unequal after the deviations are made equal.
        var data = _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 100)
                .Select(i => new Sale
                {
                    Year = 2000 + i,
                    Noise = i == 0 ? 500 : i % 7,
                    Label = i >= 50,
                })
        );
        var model = Transforms
            .Concatenate("Features", "Year", "Noise")
            .Append(Transforms.NormalizeMeanVariance("Features", fixZero: false))
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
            .Fit(data)
            .GetChoquetKnnModel();
        Near.Equal(1, model.Distance([0, 0], [1, 1]));
    }

    [Theory]
    [InlineData("robust")]
    [InlineData("minmax")]
    [InlineData("cdf")]
    [InlineData("lpnorm")]
    [InlineData("contrast")]
    public void EveryCategoryIsItselfAndAnUnseenOneIsNone(string normalizer)
    {
        // The first city has most rows, so it is the median of its slot.
        var data = _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 50)
                .Select(i => new Sale
                {
                    City = Cities[Math.Max(0, (i % 5) - 2)],
                    Year = i,
                    Noise = i % 3,
                    Label = i % 5 > 2,
                })
        );
        var fitted = Lab.Reload(
            Encode("onehot")
                .Append(Transforms.Concatenate("Features", "City", "Year", "Noise"))
                .Append(Normalize(normalizer, "Features"))
                .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
                .Fit(data)
        );
        var queries = fitted.Transform(
            _ml.Data.LoadFromEnumerable(Cities[..4].Select(city => new Sale { City = city, Year = 9 }))
        );
        Assert.Equal(
            [.. Cities[..3], null],
            queries
                .GetColumn<float[]>("Features")
                .Select(row => fitted.GetChoquetKnnModel().ExplainPrediction(row).Values[0].Category)
        );
    }

    [Theory]
    [InlineData("none", false)]
    [InlineData("none", true)]
    [InlineData("minmax", false)]
    [InlineData("robust", true)]
    public void AColumnThatIsTheWholeVectorKeepsItsNameAndItsDots(string normalizer, bool named)
    {
        // Another column has the same categories, so slot names alone cannot tell which one it is.
        var data = _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 20)
                .Select(i => new Sale
                {
                    City = $"v1.{i % 2}",
                    Shop = $"v1.{i / 3 % 2}",
                    Label = i % 2 == 0,
                })
        );
        var model = Transforms
            .Categorical.OneHotEncoding("Shop")
            .Append(Encode("onehot"))
            .Append(Transforms.Concatenate("Features", "City"))
            .Append(Normalize(normalizer, "Features"))
            .Append(
                _ml.BinaryClassification.Trainers.ChoquetKnn(
                    new ChoquetKnnTrainer.Options { CategoricalFeatures = named ? [CategoricalFeature.Named("City")] : [] }
                )
            )
            .Fit(data);
        var feature = Assert.Single(model.GetChoquetKnnModel().Features);
        Assert.Equal("City", feature.Name);
        Assert.Equal(["v1.0", "v1.1"], feature.Categories);
    }

    [Theory]
    [InlineData("Shop", "City")]
    [InlineData("City", "Shop")]
    public void TwoHashedColumnsAreToldApart(string first, string second)
    {
        var model = Encode("hash")
            .Append(Transforms.Categorical.OneHotHashEncoding("Shop"))
            .Append(Transforms.Concatenate("Features", first, second))
            .Append(Normalize("minmax", "Features"))
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
            .Fit(Sales(new Random(1), 60));
        Assert.Equal([first, second], model.GetChoquetKnnModel().Features.Select(feature => feature.Name));
    }

    [Fact]
    public void ConstantSlotsOfAHashedBagDoNotCountAgainstTheLimit()
    {
        var data = Sales(new Random(1), 100);
        var model = Lab.Reload(
            Transforms
                .Concatenate("Words", "City", "Shop")
                .Append(Transforms.Categorical.OneHotHashEncoding("Words", outputKind: OutputKind.Bag, useOrderedHashing: false))
                .Append(Transforms.Concatenate("Features", "Year", "Words"))
                .Append(_ml.BinaryClassification.Trainers.ChoquetKnn(numberOfNeighbors: 1))
                .Fit(data)
        );
        var features = model.GetChoquetKnnModel().Features;

        Assert.Equal(1 + Cities.Length + 3, features.Count);
        Assert.All(features.Skip(1), feature => Assert.Equal($"Words[{feature.FirstSlot - 1}]", feature.Name));
        Assert.Equal(1, _ml.BinaryClassification.Evaluate(model.Transform(data)).Accuracy);
    }

    [Fact]
    public void ColumnsOfTheUsersOwnAreNotMergedForTheirDots()
    {
        var data = _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 20)
                .Select(i => new Sale
                {
                    Year = i % 2,
                    Noise = 1 - (i % 2),
                    Label = i % 2 == 0,
                })
        );
        var model = Transforms
            .CopyColumns("is.a", "Year")
            .Append(Transforms.CopyColumns("is.b", "Noise"))
            .Append(Transforms.Concatenate("Features", "is.a", "is.b"))
            .Append(Normalize("minmax", "Features"))
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
            .Fit(data);
        Assert.Equal(["is.a", "is.b"], model.GetChoquetKnnModel().Features.Select(feature => feature.Name));
    }

    [Fact]
    public void AGroupIsFoundAfterItsOwnNormalizerAndOneOfWholeRows()
    {
        var model = Encode("onehot")
            .Append(Transforms.NormalizeMinMax("Place", "City"))
            .Append(Transforms.Concatenate("Features", "Place", "Noise"))
            .Append(Normalize("lpnorm", "Features"))
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
            .Fit(Sales(new Random(1), 60));
        Assert.Equal(["Place", "Noise"], model.GetChoquetKnnModel().Features.Select(feature => feature.Name));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ANormalizerThatErasesCategoriesIsWarnedOf(bool beforeConcatenate)
    {
        var concatenate = Transforms.Concatenate("Features", "City", "Year");
        IEstimator<ITransformer> steps = beforeConcatenate
            ? Transforms.NormalizeLogMeanVariance("City").Append(concatenate)
            : concatenate.Append(Transforms.NormalizeLogMeanVariance("Features"));
        var model = Encode("onehot")
            .Append(steps)
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn())
            .Fit(Sales(new Random(1), 60));
        var warning = Assert.Single(Lab.Reload(model).GetChoquetKnnModel().Warnings);
        Assert.Equal(FitWarningKind.ErasedFeature, warning.Kind);
        Assert.Contains("'City'", warning.Message);
    }

    /// <summary>The label needs both the year and the city: either alone gets about 70% right.</summary>
    private IDataView Sales(Random random, int count) =>
        _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, count)
                .Select(row => (City: row % Cities.Length, Year: random.Next(1990, 2020)))
                .Select(draw => new Sale
                {
                    City = Cities[draw.City],
                    Shop = random.OneOf("north", "south", "west"),
                    Year = draw.Year,
                    Noise = random.NextSingle(),
                    Label = draw.Year >= (draw.City % 2 == 0 ? 1996 : 2014),
                })
                .ToArray()
        );

    private IEstimator<ITransformer> Encode(string kind) =>
        kind switch
        {
            "onehot" => Transforms.Categorical.OneHotEncoding("City"),
            "bag" => Transforms.Categorical.OneHotEncoding("City", outputKind: OutputKind.Bag),
            "hash" => Transforms.Categorical.OneHotHashEncoding("City"),
            _ => Transforms.Categorical.OneHotHashEncoding("City", outputKind: OutputKind.Bag),
        };

    private IEstimator<ITransformer> Normalize(string kind, string column) =>
        kind switch
        {
            "minmax" => Transforms.NormalizeMinMax(column),
            "meanvariance" => Transforms.NormalizeMeanVariance(column),
            "cdf" => Transforms.NormalizeMeanVariance(column, useCdf: true),
            // ML.NET's robust scaler throws on a sparse vector. Centring first makes it dense, and does not change its result.
            "robust" => Transforms
                .NormalizeMeanVariance(column, fixZero: false)
                .Append(Transforms.NormalizeRobustScaling(column)),
            "binning" => Transforms.NormalizeBinning(column),
            "lpnorm" => Transforms.NormalizeLpNorm(column),
            "contrast" => Transforms.NormalizeGlobalContrast(column),
            _ => new EstimatorChain<ITransformer>(),
        };

    private sealed class Sale
    {
        public string City { get; set; } = "";

        public string Shop { get; set; } = "";

        public float Year { get; set; }

        public float Noise { get; set; }

        public bool Label { get; set; }
    }
}
