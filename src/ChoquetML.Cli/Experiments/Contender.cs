namespace ChoquetML.Cli.Experiments;

/// <summary>A distance in a comparison.</summary>
/// <remarks>Flags use its <c>Word</c>, and results its <c>Name</c>. Those with an <c>Alpha</c> use γ.</remarks>
internal sealed record Contender(string Word, string Name, string Meaning, DistanceKind Distance, double? Alpha = null)
{
    public static Contender Manhattan { get; } = new("manhattan", "MAN", "Plain Manhattan", DistanceKind.Manhattan);

    public static Contender Choquet { get; } =
        new("choquet", "Choquet", "Choquet with the given --alpha and --measure", DistanceKind.Choquet);

    public static Contender Auto { get; } =
        new("auto", "Auto", "An additive model and a Gaussian process under a learned Choquet distance", DistanceKind.Choquet);

    /// <summary>The ten distances of the paper's table, in its order.</summary>
    public static IReadOnlyList<Contender> OfPaper { get; } =
    [
        Manhattan,
        new("chi", "CHI", "Manhattan weighted by χ²", DistanceKind.ChiSquared),
        new("mi", "MI", "Manhattan weighted by mutual information", DistanceKind.MutualInformation),
        new("mah1", "MAH1", "Manhattan on whitened features", DistanceKind.MahalanobisManhattan),
        new("mah", "MAH", "Mahalanobis", DistanceKind.Mahalanobis),
        new("mami", "MAMI", "MAH1 weighted by mutual information", DistanceKind.MahalanobisMutualInformation),
        new("wfr", "WFR", "Manhattan weighted by γ of single features", DistanceKind.WeightedFuzzyRough),
        WithAlpha(0),
        WithAlpha(0.5m),
        WithAlpha(1),
    ];

    public static IReadOnlyList<Contender> All { get; } = [.. OfPaper, Choquet, Auto];

    /// <summary>The four distances of the paper's synthetic study.</summary>
    public static IReadOnlyList<Contender> OfStudy { get; } =
    [.. OfPaper.Where(contender => contender.Name is "MAN" or "MI" or "MAH1" or "CFR.5")];

    public static Contender? Find(string word) =>
        All.FirstOrDefault(contender =>
            word.Equals(contender.Word, StringComparison.OrdinalIgnoreCase)
            || word.Equals(contender.Name, StringComparison.OrdinalIgnoreCase)
        ) ?? (AlphaIn(word) is { } alpha ? WithAlpha(alpha) : null);

    public static Contender Of(DistanceKind kind) =>
        kind == DistanceKind.Choquet ? Choquet : OfPaper.First(contender => contender.Distance == kind);

    public static string Describe(string name) => Find(name)!.Meaning;

    /// <summary>The settings that all contenders share, with this one's distance.</summary>
    public ModelSettings Apply(ModelSettings shared) =>
        shared with
        {
            IsAuto = this == Auto,
            Distance = Distance,
            Alpha = this == Choquet ? shared.Alpha : Alpha,
            Measure = this == Choquet ? shared.Measure : MeasureKind.Gamma,
        };

    /// <summary>Named as in the paper, without a leading or a trailing 0.</summary>
    private static Contender WithAlpha(decimal alpha)
    {
        string digits = alpha.ToString("#.############################", CultureInfo.InvariantCulture);
        return new(
            $"cfr{digits}",
            $"CFR{digits}",
            $"Choquet on γ, α = {(alpha < 1 ? "0" : "")}{digits}",
            DistanceKind.Choquet,
            (double)alpha
        );
    }

    private static decimal? AlphaIn(string word) =>
        word.StartsWith("cfr", StringComparison.OrdinalIgnoreCase)
        && decimal.TryParse(word[3..], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal alpha)
        && alpha <= 1
            ? alpha
            : null;
}
