namespace ChoquetML.Core.Paper.Learning;

/// <summary>The checked, immutable settings of one fit.</summary>
internal sealed record FitSettings
{
    public const int DefaultNeighbors = 5;
    public const double DefaultAlpha = 0.5;
    public const double DefaultSmoothing = 0.5;

    public DistanceKind Distance { get; init; }

    public MeasureKind Measure { get; init; }

    public MonotoneMeasure? CustomMeasure { get; init; }

    public double Alpha { get; init; } = DefaultAlpha;

    public double Power { get; init; } = 1;

    public SubsetDistance SubsetDistance { get; init; }

    public Implicator Implicator { get; init; }

    public FeatureScaling Scaling { get; init; }

    public int Neighbors { get; init; } = DefaultNeighbors;

    public TieRule Ties { get; init; }

    public VoteWeighting Votes { get; init; }

    public double Smoothing { get; init; } = DefaultSmoothing;

    public TuningObjective Objective { get; init; }

    public Computation Computation { get; init; }

    public int Seed { get; init; }

    public AutoParts Omitted { get; init; }

    /// <summary>Whether anything is tuned by predicting training rows from the others.</summary>
    public bool TriesRows => Votes == VoteWeighting.Tuned || Measure is MeasureKind.Learned or MeasureKind.Blend;

    /// <summary>These settings with the distance, scaling and votes that the self-tuning trainer falls back on.</summary>
    public FitSettings SelfTuning() =>
        this with
        {
            Measure = MeasureKind.Blend,
            Scaling = FeatureScaling.RankBlend,
            Votes = VoteWeighting.Tuned,
        };
}
