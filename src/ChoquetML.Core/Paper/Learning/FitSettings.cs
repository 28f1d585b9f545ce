namespace ChoquetML.Core.Paper.Learning;

/// <summary>The checked, immutable settings of one fit.</summary>
internal sealed record FitSettings
{
    public const int DefaultNeighbors = 5;
    public const double DefaultAlpha = 0.5;
    public const double DefaultSmoothing = 0.5;

    /// <summary>Whether the trainer is the self-tuning one.</summary>
    public bool IsAuto { get; init; }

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

    /// <summary>The k to search for, if there are that many rows.</summary>
    public int WantedNeighbors => Votes == VoteWeighting.Tuned ? VoteTuner.Neighbors : Neighbors;

    public bool Whitens =>
        Distance is DistanceKind.Mahalanobis or DistanceKind.MahalanobisManhattan or DistanceKind.MahalanobisMutualInformation;

    public static FitSettings Read(ModelReader reader)
    {
        const string What = "settings";
        return new FitSettings
        {
            IsAuto = reader.Flag(What),
            Distance = reader.Choice<DistanceKind>(What),
            Measure = reader.Choice<MeasureKind>(What),
            Alpha = reader.Number(What, 0, 1),
            Power = reader.Number(What, 1, Limits.MinkowskiPower),
            SubsetDistance = reader.Choice<SubsetDistance>(What),
            Implicator = reader.Choice<Implicator>(What),
            Scaling = reader.Choice<FeatureScaling>(What),
            Neighbors = reader.Int(What, 1),
            Ties = reader.Choice<TieRule>(What),
            Votes = reader.Choice<VoteWeighting>(What),
            Smoothing = reader.Number(What),
            Objective = reader.Choice<TuningObjective>(What),
            Computation = reader.Choice<Computation>(What),
            Seed = reader.Int(What, int.MinValue),
        };
    }

    /// <summary>Writes all but a custom measure.</summary>
    public void Write(ModelWriter writer)
    {
        writer.Flag(IsAuto);
        writer.Choice(Distance);
        writer.Choice(Measure);
        writer.Number(Alpha);
        writer.Number(Power);
        writer.Choice(SubsetDistance);
        writer.Choice(Implicator);
        writer.Choice(Scaling);
        writer.Int(Neighbors);
        writer.Choice(Ties);
        writer.Choice(Votes);
        writer.Number(Smoothing);
        writer.Choice(Objective);
        writer.Choice(Computation);
        writer.Int(Seed);
    }

    /// <summary>These settings with the distance, scaling and votes that the self-tuning trainer falls back on.</summary>
    public FitSettings SelfTuning() =>
        this with
        {
            Measure = MeasureKind.Blend,
            Scaling = FeatureScaling.RankBlend,
            Votes = VoteWeighting.Tuned,
        };
}
