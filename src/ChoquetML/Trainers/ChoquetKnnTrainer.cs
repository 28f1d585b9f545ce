using ChoquetML.Core.Paper.Learning;
using ChoquetML.Trainers;

namespace ChoquetML;

/// <summary>
/// Trains a nearest-neighbour classifier or regressor under a Choquet distance or one of the paper's baselines.
/// </summary>
/// <remarks>
/// <para>
/// Input: a key label (multiclass), a <see cref="bool"/> label (binary) or a <see cref="float"/> label (regression), and a
/// fixed-size vector of <see cref="float"/>.
/// </para>
/// <para>
/// Output for multiclass: <c>Score</c>, one probability for each key value, and the key <c>PredictedLabel</c>, which is the
/// argmax of <c>Score</c>. For binary: <c>Probability</c>, that of true; <c>Score</c>, its log-odds less those of the threshold;
/// and <c>PredictedLabel</c>, whether <c>Score</c> is above 0. For regression: <c>Score</c>, the weighted mean of the
/// neighbours' labels. A query that is all missing or has an infinite value gets NaN, and a missing or false label.
/// </para>
/// <para>
/// It needs no normalization, because it scales features itself. It reads the data once, or up to three times if it has to
/// find one-hot groups that ML.NET has not marked. It exports to ONNX, unless its measure is evaluated on demand. The model
/// contains the training rows.
/// </para>
/// </remarks>
public sealed class ChoquetKnnTrainer : IEstimator<ChoquetKnnTransformer>
{
    private readonly KnnEstimator _estimator;

    internal ChoquetKnnTrainer(IHostEnvironment environment, Options options, CatalogTask task)
    {
        ArgumentNullException.ThrowIfNull(options);
        _estimator = new KnnEstimator(environment, task, options, options.Settings(task)) { SkipsIdleCycles = true };
    }

    /// <summary>Fits the scaling, the measure and the votes to the data.</summary>
    public ChoquetKnnTransformer Fit(IDataView input) => _estimator.Fit(input);

    /// <summary>Checks the input columns and gives the output columns, without reading data.</summary>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _estimator.GetOutputSchema(inputSchema);

    /// <summary>The trainer's settings. The defaults are the paper's CFR.5.</summary>
    public sealed class Options : ChoquetKnnOptionsBase
    {
        /// <summary>
        /// How many nearest rows vote; fewer, with a warning, if there are fewer rows. Tuned votes choose their own number.
        /// </summary>
        public int NumberOfNeighbors { get; set; } = FitSettings.DefaultNeighbors;

        /// <summary>The share of the dual measure in the Choquet distance, from 0 to 1.</summary>
        public double Alpha { get; set; } = FitSettings.DefaultAlpha;

        /// <summary>The Choquet distance or a baseline.</summary>
        public DistanceKind Distance { get; set; }

        /// <summary>The measure that is fitted for the Choquet distance.</summary>
        public MeasureKind Measure { get; set; }

        /// <summary>
        /// Your own measure for the Choquet distance, in place of a fitted one. A one-hot group is one feature.
        /// <see cref="Alpha"/> still applies: set it to 0 to integrate the measure as it is.
        /// </summary>
        public MonotoneMeasure? CustomMeasure { get; set; }

        /// <summary>The distance on a set of features inside γ, balanced γ and δ.</summary>
        public SubsetDistance SubsetDistance { get; set; }

        /// <summary>The implicator inside γ, balanced γ and δ, for regression.</summary>
        public Implicator Implicator { get; set; }

        /// <summary>The Minkowski p, from 1 to 8. <see cref="DistanceKind.Mahalanobis"/> always uses 2.</summary>
        public double MinkowskiPower { get; set; } = 1;

        /// <summary>How numeric features are brought to one scale.</summary>
        public FeatureScaling Scaling { get; set; }

        /// <summary>What happens to ties at the k-th place and to split votes.</summary>
        public TieRule Ties { get; set; }

        /// <summary>How much each neighbour's vote counts.</summary>
        public VoteWeighting Votes { get; set; }

        /// <summary>
        /// How many extra votes are spread evenly over the classes, so that no score is 0 and log-loss is usable. It never
        /// changes the winner; 0 gives the raw shares. Tuned votes choose their own.
        /// </summary>
        public double Smoothing { get; set; } = FitSettings.DefaultSmoothing;

        internal FitSettings Settings(CatalogTask task)
        {
            if (CustomMeasure is not null && Distance != DistanceKind.Choquet)
            {
                throw new ArgumentException(
                    $"CustomMeasure needs the Choquet distance, but Distance is {Distance}. Leave one of them out."
                );
            }

            if (task is RegressionTask && Votes == VoteWeighting.ClassBalanced)
            {
                throw new ArgumentException(
                    "Votes cannot be ClassBalanced in regression, which has no classes. Use Equal, InverseDistance or Tuned."
                );
            }

            bool usesSubsets = Measure is not (MeasureKind.Margin or MeasureKind.Learned or MeasureKind.Blend);
            if (!usesSubsets && (SubsetDistance != default || Implicator != default))
            {
                throw new ArgumentException(
                    $"SubsetDistance and Implicator apply to Gamma, BalancedGamma and Delta, but Measure is {Measure}. Leave them at their defaults."
                );
            }

            return CommonSettings() with
            {
                Neighbors = Check.AtLeast(NumberOfNeighbors, 1),
                Alpha = Check.Within(Alpha, 0, 1),
                Distance = Check.Defined(Distance),
                Measure = Check.Defined(Measure),
                CustomMeasure = CustomMeasure,
                SubsetDistance = Check.Defined(SubsetDistance),
                Implicator = Check.Defined(Implicator),
                Power = Check.Within(MinkowskiPower, 1, Limits.MinkowskiPower),
                Scaling = Check.Defined(Scaling),
                Ties = Check.Defined(Ties),
                Votes = Check.Defined(Votes),
                Smoothing = Check.Within(Smoothing, 0, 10),
            };
        }
    }
}
