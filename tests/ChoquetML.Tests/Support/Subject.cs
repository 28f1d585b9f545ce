using Options = ChoquetML.ChoquetKnnTrainer.Options;

namespace ChoquetML.Tests;

/// <summary>A trainer that must keep the contract. A new one joins by a line in <see cref="All"/>.</summary>
/// <param name="IsRegression">The task.</param>
/// <param name="Features">The width of the data that brings out its method.</param>
/// <param name="Options">Makes fresh options.</param>
/// <param name="SeesDuplicates">Why a duplicated feature changes its distance, if it does.</param>
internal sealed record Subject(
    bool IsRegression,
    int Features,
    Func<ChoquetKnnOptionsBase> Options,
    string? SeesDuplicates = null
)
{
    private const string Weighted = "A weighted sum counts each copy.";

    public static Dictionary<string, Subject> All { get; } =
        new()
        {
            ["choquet"] = new(false, 4, () => new Options()),
            ["delta"] = new(false, 4, () => new Options
                {
                    Measure = MeasureKind.Delta,
                    Alpha = 1,
                    Votes = VoteWeighting.InverseDistance,
                }),
            ["balanced-gamma"] = new(false, 4, () => new Options
                {
                    Measure = MeasureKind.BalancedGamma,
                    Votes = VoteWeighting.ClassBalanced,
                    Ties = TieRule.First,
                }),
            ["margin"] = new(false, 4, () => new Options { Measure = MeasureKind.Margin, MinkowskiPower = 2 }),
            ["learned"] = new(false, 4, () => new Options { Measure = MeasureKind.Learned, Scaling = FeatureScaling.Standard }),
            ["on-demand"] = new(false, 22, () => new Options()),
            ["shortlist"] = new(false, 22, () => new Options { Computation = Computation.Approximate }),
            ["euclidean-gamma"] = new(
                false,
                4,
                () => new Options { SubsetDistance = SubsetDistance.Euclidean },
                "The Euclidean distance counts each copy."
            ),
            ["manhattan"] = new(
                false,
                4,
                () => new Options { Distance = DistanceKind.Manhattan, Votes = VoteWeighting.Tuned },
                Weighted
            ),
            ["chi"] = new(false, 4, () => new Options { Distance = DistanceKind.ChiSquared }, Weighted),
            ["mi"] = new(false, 4, () => new Options { Distance = DistanceKind.MutualInformation }, Weighted),
            ["mah"] = new(false, 4, () => new Options { Distance = DistanceKind.Mahalanobis }, Weighted),
            ["mah1"] = new(false, 4, () => new Options { Distance = DistanceKind.MahalanobisManhattan }, Weighted),
            ["mami"] = new(false, 4, () => new Options { Distance = DistanceKind.MahalanobisMutualInformation }, Weighted),
            ["wfr"] = new(false, 4, () => new Options { Distance = DistanceKind.WeightedFuzzyRough }, Weighted),
            ["auto"] = new(false, 4, () => new ChoquetKnnAutoTrainer.Options()),
            ["auto-wide"] = new(false, 22, () => new ChoquetKnnAutoTrainer.Options { Objective = TuningObjective.LogLoss }),
            ["regression"] = new(true, 4, () => new Options()),
            ["regression-on-demand"] = new(true, 22, () => new Options()),
            ["regression-reichenbach"] = new(true, 4, () => new Options { Implicator = Implicator.Reichenbach }),
            ["regression-mi"] = new(true, 4, () => new Options { Distance = DistanceKind.MutualInformation }, Weighted),
            ["regression-auto"] = new(true, 4, () => new ChoquetKnnAutoTrainer.Options()),
        };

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
        return (
            rows,
            [
                .. rows.Select(row => (2 * row[0]) + row[1])
                    .Select(sum => IsRegression ? sum : Math.Clamp(Math.Floor((sum - 0.3) / 0.8), 0, 2)),
            ]
        );
    }

    public IEstimator<ChoquetKnnTransformer> Trainer(Lab lab, ChoquetKnnOptionsBase options) =>
        (options, IsRegression) switch
        {
            (Options plain, false) => lab.Context.MulticlassClassification.Trainers.ChoquetKnn(plain),
            (Options plain, true) => lab.Context.Regression.Trainers.ChoquetKnn(plain),
            (_, false) => lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto((ChoquetKnnAutoTrainer.Options)options),
            _ => lab.Context.Regression.Trainers.ChoquetKnnAuto((ChoquetKnnAutoTrainer.Options)options),
        };

    public IEstimator<ITransformer> Pipeline(Lab lab, Action<ChoquetKnnOptionsBase>? change = null)
    {
        var options = Options();
        change?.Invoke(options);
        return IsRegression ? Trainer(lab, options) : lab.Keyed(Trainer(lab, options));
    }
}
