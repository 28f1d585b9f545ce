using Options = ChoquetML.ChoquetKnnTrainer.Options;

namespace ChoquetML.Tests;

internal enum Catalog
{
    Multiclass,
    Binary,
    Regression,
    Anomaly,
}

/// <summary>A trainer that must keep the contract. A new one joins by a line in <see cref="All"/>.</summary>
/// <param name="Catalog">The task.</param>
/// <param name="Features">The width of the data that brings out its method.</param>
/// <param name="Options">Makes fresh options.</param>
/// <param name="SeesDuplicates">Why a duplicated feature changes its distance, if it does.</param>
internal sealed record Subject(Catalog Catalog, int Features, Func<ChoquetKnnOptionsBase> Options, string? SeesDuplicates = null)
{
    private const string Weighted = "A weighted sum counts each copy.";

    public static Dictionary<string, Subject> All { get; } =
        new()
        {
            ["choquet"] = new(Catalog.Multiclass, 4, () => new Options()),
            ["delta"] = new(Catalog.Multiclass, 4, DeltaOptions),
            ["balanced-gamma"] = new(Catalog.Multiclass, 4, BalancedOptions),
            ["margin"] = new(Catalog.Multiclass, 4, () => new Options { Measure = MeasureKind.Margin, MinkowskiPower = 2 }),
            ["learned"] = new(Catalog.Multiclass, 4, () =>
                new Options { Measure = MeasureKind.Learned, Scaling = FeatureScaling.Standard }
            ),
            ["on-demand"] = new(Catalog.Multiclass, 22, () => new Options()),
            ["shortlist"] = new(Catalog.Multiclass, 22, () => new Options { Computation = Computation.Approximate }),
            ["euclidean-gamma"] = new(
                Catalog.Multiclass,
                4,
                () => new Options { SubsetDistance = SubsetDistance.Euclidean },
                "The Euclidean distance counts each copy."
            ),
            ["manhattan"] = new(
                Catalog.Multiclass,
                4,
                () => new Options { Distance = DistanceKind.Manhattan, Votes = VoteWeighting.Tuned },
                Weighted
            ),
            ["chi"] = new(Catalog.Multiclass, 4, () => new Options { Distance = DistanceKind.ChiSquared }, Weighted),
            ["mi"] = new(Catalog.Multiclass, 4, () => new Options { Distance = DistanceKind.MutualInformation }, Weighted),
            ["mah"] = new(Catalog.Multiclass, 4, () => new Options { Distance = DistanceKind.Mahalanobis }, Weighted),
            ["mah1"] = new(Catalog.Multiclass, 4, () => new Options { Distance = DistanceKind.MahalanobisManhattan }, Weighted),
            ["mami"] = new(
                Catalog.Multiclass,
                4,
                () => new Options { Distance = DistanceKind.MahalanobisMutualInformation },
                Weighted
            ),
            ["wfr"] = new(Catalog.Multiclass, 4, () => new Options { Distance = DistanceKind.WeightedFuzzyRough }, Weighted),
            ["auto"] = new(Catalog.Multiclass, 4, () => new ChoquetKnnAutoTrainer.Options()),
            ["auto-wide"] = new(Catalog.Multiclass, 22, () =>
                new ChoquetKnnAutoTrainer.Options { Objective = TuningObjective.LogLoss }
            ),
            ["binary"] = new(Catalog.Binary, 4, () => new Options()),
            ["binary-on-demand"] = new(Catalog.Binary, 22, () =>
                new Options { Votes = VoteWeighting.InverseDistance, Threshold = 0.4f }
            ),
            ["binary-auto"] = new(Catalog.Binary, 4, () => new ChoquetKnnAutoTrainer.Options()),
            ["regression"] = new(Catalog.Regression, 4, () => new Options()),
            ["regression-on-demand"] = new(Catalog.Regression, 22, () => new Options()),
            ["regression-reichenbach"] = new(Catalog.Regression, 4, () => new Options { Implicator = Implicator.Reichenbach }),
            ["regression-mi"] = new(
                Catalog.Regression,
                4,
                () => new Options { Distance = DistanceKind.MutualInformation },
                Weighted
            ),
            ["anomaly"] = new(Catalog.Anomaly, 4, () => new ChoquetKnnAnomalyTrainer.Options()),
            ["regression-auto"] = new(Catalog.Regression, 4, () => new ChoquetKnnAutoTrainer.Options()),
        };

    /// <summary>The trainers that read a label. An anomaly detector has no intervals and no graph, and every update refits it.</summary>
    public static IEnumerable<string> Labelled => All.Keys.Where(name => All[name].Catalog != Catalog.Anomaly);

    /// <summary>
    /// Rows whose first two features decide the label, more so the first; the others vary little but for outliers.
    /// </summary>
    public (double[][] Rows, double[] Labels) Data(int count = 90, int seed = 1)
    {
        double[][] rows =
        [
            .. new Random(seed)
                .Rows(count, Features)
                .Select(row => row.Select((x, a) => a < 2 ? x : (float)Math.Pow(x, 30)).ToArray()),
        ];
        if (Catalog == Catalog.Anomaly)
        {
            // The label only serves to evaluate: it marks the rows with an outlier.
            return (rows, [.. rows.Select(row => row[2..].Max() > 0.3 ? 1.0 : 0)]);
        }

        return (
            rows,
            [
                .. rows.Select(row => (2 * row[0]) + row[1])
                    .Select(sum =>
                        Catalog switch
                        {
                            Catalog.Regression => sum,
                            Catalog.Binary => sum > 1.5 ? 1 : 0,
                            _ => Math.Clamp(Math.Floor((sum - 0.3) / 0.8), 0, 2),
                        }
                    ),
            ]
        );
    }

    public IEstimator<ChoquetKnnTransformer> Trainer(Lab lab, ChoquetKnnOptionsBase options) =>
        (options, Catalog) switch
        {
            (ChoquetKnnAnomalyTrainer.Options own, _) => lab.Context.AnomalyDetection.Trainers.ChoquetKnn(own),
            (Options plain, Catalog.Multiclass) => lab.Context.MulticlassClassification.Trainers.ChoquetKnn(plain),
            (Options plain, Catalog.Binary) => lab.Context.BinaryClassification.Trainers.ChoquetKnn(plain),
            (Options plain, _) => lab.Context.Regression.Trainers.ChoquetKnn(plain),
            (_, Catalog.Multiclass) => lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(
                (ChoquetKnnAutoTrainer.Options)options
            ),
            (_, Catalog.Binary) => lab.Context.BinaryClassification.Trainers.ChoquetKnnAuto(
                (ChoquetKnnAutoTrainer.Options)options
            ),
            _ => lab.Context.Regression.Trainers.ChoquetKnnAuto((ChoquetKnnAutoTrainer.Options)options),
        };

    /// <summary>R², the AUC or the accuracy, by the task's stock evaluator.</summary>
    public double Quality(Lab lab, IDataView scored) =>
        Catalog switch
        {
            Catalog.Multiclass => lab.Context.MulticlassClassification.Evaluate(scored).MicroAccuracy,
            Catalog.Binary => lab.Context.BinaryClassification.Evaluate(scored).Accuracy,
            Catalog.Anomaly => lab.Context.AnomalyDetection.Evaluate(scored).AreaUnderRocCurve,
            _ => lab.Context.Regression.Evaluate(scored).RSquared,
        };

    public IEstimator<ITransformer> Pipeline(Lab lab, Action<ChoquetKnnOptionsBase>? change = null)
    {
        var options = Options();
        change?.Invoke(options);
        return Catalog switch
        {
            Catalog.Multiclass => lab.Keyed(Trainer(lab, options)),
            Catalog.Binary => lab
                .Context.Transforms.Conversion.ConvertType("Label", outputKind: DataKind.Boolean)
                .Append(Trainer(lab, options)),
            _ => Trainer(lab, options),
        };
    }

    private static Options DeltaOptions() =>
        new()
        {
            Measure = MeasureKind.Delta,
            Alpha = 1,
            Votes = VoteWeighting.InverseDistance,
        };

    private static Options BalancedOptions() =>
        new()
        {
            Measure = MeasureKind.BalancedGamma,
            Votes = VoteWeighting.ClassBalanced,
            Ties = TieRule.First,
        };
}
