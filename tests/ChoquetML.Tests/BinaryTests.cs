namespace ChoquetML.Tests;

/// <summary>The binary trainers, with stock ML.NET around them.</summary>
public class BinaryTests
{
    /// <summary>The mean of dose³ for doses from 0 to 1.</summary>
    private const double TrueShare = 0.25;

    private readonly MLContext _ml = new(seed: 0);

    public static TheoryData<bool, bool> AutoAndLoaded =>
        new()
        {
            { false, false },
            { false, true },
            { true, false },
            { true, true },
        };

    [Fact]
    public void TheColumnsAreTheShareOfTrueItsLogOddsAndItsSign()
    {
        var data = _ml.Data.LoadFromEnumerable(
            Enumerable.Range(0, 8).Select(i => new Patient { Dose = i, Label = i is 0 or 4 or 5 or 6 or 7 })
        );
        var model = Featurize()
            .Append(
                _ml.BinaryClassification.Trainers.ChoquetKnn(
                    new ChoquetKnnTrainer.Options { NumberOfNeighbors = 4, Smoothing = 0 }
                )
            )
            .Fit(data);
        using var engine = _ml.Model.CreatePredictionEngine<Patient, Verdict>(model);
        Verdict[] verdicts =
        [
            .. new[] { 1.5f, 3.5f, 4.5f, 7, float.PositiveInfinity }.Select(dose => engine.Predict(new Patient { Dose = dose })),
        ];

        Assert.Equal([0.25f, 0.5f, 0.75f, 1, float.NaN], verdicts.Select(verdict => verdict.Probability));
        Assert.Equal([false, false, true, true, false], verdicts.Select(verdict => verdict.PredictedLabel));
        Near.Equal([-MathF.Log(3), 0, MathF.Log(3)], verdicts[..3].Select(verdict => verdict.Score));
        Assert.InRange(verdicts[3].Score, 10, 20);
        Assert.Equal(["False", "True"], model.GetChoquetKnnModel().ClassNames);
    }

    [Theory]
    [MemberData(nameof(AutoAndLoaded))]
    public void EvaluateAndTheEngineAgreeWithCountingByHand(bool auto, bool loaded)
    {
        var model = Fit(auto, loaded);
        var test = Patients(2);
        using var engine = _ml.Model.CreatePredictionEngine<Patient, Verdict>(model);
        var pairs = test.Select(patient => (patient.Label, Verdict: engine.Predict(patient))).ToArray();
        var metrics = _ml.BinaryClassification.Evaluate(model.Transform(_ml.Data.LoadFromEnumerable(test)));
        var rankings =
            from ill in pairs
            where ill.Label
            from well in pairs
            where !well.Label
            select (1 + ill.Verdict.Score.CompareTo(well.Verdict.Score)) / 2.0;

        Near.Equal(pairs.Average(pair => pair.Label == pair.Verdict.PredictedLabel ? 1.0 : 0), metrics.Accuracy);
        Near.Equal(
            pairs.Average(pair => -Math.Log2(pair.Label ? pair.Verdict.Probability : 1 - pair.Verdict.Probability)),
            metrics.LogLoss,
            1e-5
        );
        Near.Equal(rankings.Average(), metrics.AreaUnderRocCurve);
        Assert.InRange(metrics.AreaUnderRocCurve, 0.7, 1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void StockCrossValidateGivesAnAuc(bool auto) =>
        Assert.InRange(
            _ml.BinaryClassification.CrossValidate(View(1), Pipeline(auto)).Average(fold => fold.Metrics.AreaUnderRocCurve),
            0.7,
            1
        );

    [Theory]
    [MemberData(nameof(AutoAndLoaded))]
    public void BothPermutationImportanceOverloadsRankTheFeatures(bool auto, bool loaded)
    {
        var model = Fit(auto, loaded);
        var scored = model.Transform(View(2));
        var bySlot = _ml.BinaryClassification.PermutationFeatureImportance(Lab.StepOf(model), scored);
        var byName = _ml.BinaryClassification.PermutationFeatureImportanceNonCalibrated(model, scored);
        Assert.True(bySlot[0].AreaUnderRocCurve.Mean < bySlot[1].AreaUnderRocCurve.Mean - 0.1);
        Assert.True(byName["Dose"].AreaUnderRocCurve.Mean < byName["Noise"].AreaUnderRocCurve.Mean - 0.1);
    }

    [Theory]
    [InlineData("platt")]
    [InlineData("isotonic")]
    [InlineData("naive")]
    public void ACalibratorMendsBalancedProbabilities(string kind)
    {
        var calibrators = _ml.BinaryClassification.Calibrators;
        IEstimator<ITransformer> calibrator = kind switch
        {
            "platt" => calibrators.Platt(),
            "isotonic" => calibrators.Isotonic(),
            _ => calibrators.Naive(),
        };
        var pipeline = Featurize()
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnnAuto(objective: TuningObjective.BalancedAccuracy));
        var raw = pipeline.Fit(View(1));
        var calibrated = Lab.Reload(raw.Append(calibrator.Fit(raw.Transform(View(2)))));

        Assert.True(MeanProbability(raw) > TrueShare + 0.08);
        Near.Equal(TrueShare, MeanProbability(calibrated), 0.05);
        Assert.NotNull(pipeline.Append(calibrator).Fit(View(1)).GetChoquetKnnModel());
    }

    [Fact]
    public void AutoIsCalibratedUnlessAnObjectiveIsSet()
    {
        double Mean(ChoquetKnnAutoTrainer.Options options) =>
            MeanProbability(Featurize().Append(_ml.BinaryClassification.Trainers.ChoquetKnnAuto(options)).Fit(View(1)));

        Near.Equal(TrueShare, Mean(new()), 0.05);
        Assert.Equal(Mean(new() { Objective = TuningObjective.LogLoss }), Mean(new()));
        Assert.Equal(Mean(new()), MeanProbability(Fit(auto: true, loaded: false)));
        Assert.True(Mean(new() { Objective = TuningObjective.BalancedAccuracy }) > TrueShare + 0.08);
    }

    [Theory]
    [InlineData(0.15f)]
    [InlineData(0.6f)]
    [InlineData(1)]
    public void AThresholdMovesLabelsMetricsAndExplanationsButNoProbability(float threshold)
    {
        var test = Featurize().Fit(View(1)).Transform(View(2));
        var step = Lab.StepOf(Fit(auto: false, loaded: false));
        var moved = Lab.Reload(step.WithThreshold(threshold));
        var byOption = Featurize()
            .Append(_ml.BinaryClassification.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Threshold = threshold }))
            .Fit(View(1));
        float[] probabilities = [.. step.Transform(test).GetColumn<float>("Probability")];
        bool[] expected = [.. probabilities.Select(probability => probability > threshold)];

        Assert.Equal((0.5f, threshold), (step.Threshold, Lab.StepOf(moved).Threshold));
        Assert.Equal(probabilities, moved.Transform(test).GetColumn<float>("Probability"));
        Assert.Equal(expected, moved.Transform(test).GetColumn<bool>("PredictedLabel"));
        Assert.Equal(expected, byOption.Transform(View(2)).GetColumn<bool>("PredictedLabel"));
        Assert.Equal(
            expected,
            test.GetColumn<float[]>("Features")
                .Select(row => moved.GetChoquetKnnModel().ExplainPrediction(row).PredictedLabel == "True")
        );
        Near.Equal(
            Patients(2).Zip(expected).Average(pair => pair.First.Label == pair.Second ? 1.0 : 0),
            _ml.BinaryClassification.Evaluate(moved.Transform(test)).Accuracy
        );
    }

    [Fact]
    public void AThresholdNeedsClassesAndAProbability()
    {
        var regression = Featurize().Append(_ml.Regression.Trainers.ChoquetKnn("Dose")).Fit(View(1)).LastTransformer;
        Assert.Null(regression.Threshold);
        Assert.Contains("classes only", Assert.Throws<ArgumentException>(() => regression.WithThreshold(0.3f)).Message);
        Assert.Throws<ArgumentException>(() =>
            _ml.MulticlassClassification.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Threshold = 0.3f })
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => Lab.StepOf(Fit(auto: false, loaded: false)).WithThreshold(float.NaN));
    }

    private static Patient[] Patients(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. random
                .Rows(600, 2)
                .Select(row => new Patient
                {
                    Dose = (float)row[0],
                    Noise = (float)row[1],
                    Label = random.NextDouble() < Math.Pow(row[0], 3),
                }),
        ];
    }

    private IDataView View(int seed) => _ml.Data.LoadFromEnumerable(Patients(seed));

    private double MeanProbability(ITransformer model) => model.Transform(View(3)).GetColumn<float>("Probability").Average();

    private Microsoft.ML.Transforms.ColumnConcatenatingEstimator Featurize() =>
        _ml.Transforms.Concatenate("Features", "Dose", "Noise");

    private EstimatorChain<ChoquetKnnTransformer> Pipeline(bool auto) =>
        auto
            ? Featurize().Append(_ml.BinaryClassification.Trainers.ChoquetKnnAuto())
            : Featurize().Append(_ml.BinaryClassification.Trainers.ChoquetKnn());

    private ITransformer Fit(bool auto, bool loaded) =>
        loaded ? Lab.Reload(Pipeline(auto).Fit(View(1))) : Pipeline(auto).Fit(View(1));

    private sealed class Patient
    {
        public float Dose { get; set; }

        public float Noise { get; set; }

        public bool Label { get; set; }
    }

    private sealed class Verdict
    {
        public bool PredictedLabel { get; set; }

        public float Score { get; set; }

        public float Probability { get; set; }
    }
}
