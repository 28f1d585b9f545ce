namespace ChoquetML.Tasks;

/// <summary>What the output columns are called. The defaults are also the roles that ML.NET's evaluators know.</summary>
internal sealed record OutputNames(
    string Score,
    string PredictedLabel,
    string Probability,
    string NeighborRows,
    string NeighborDistances,
    string Lower,
    string Upper,
    string PredictionSet,
    string Novelty,
    string Probabilities
)
{
    public string NeighborIds { get; init; } = nameof(NeighborIds);

    public string FeatureContributions { get; init; } = nameof(FeatureContributions);

    public static OutputNames Default { get; } =
        new(
            nameof(Score),
            nameof(PredictedLabel),
            nameof(Probability),
            nameof(NeighborRows),
            nameof(NeighborDistances),
            nameof(Lower),
            nameof(Upper),
            nameof(PredictionSet),
            nameof(Novelty),
            nameof(Probabilities)
        );

    public string[] All =>
        [
            Score,
            PredictedLabel,
            Probability,
            NeighborRows,
            NeighborDistances,
            Lower,
            Upper,
            PredictionSet,
            Novelty,
            Probabilities,
            NeighborIds,
            FeatureContributions,
        ];

    public static OutputNames Read(ModelReader reader)
    {
        string Next() => reader.Text("output columns");
        string Last() => reader.Version == 2 ? Default.Probabilities : Next();
        var names = new OutputNames(Next(), Next(), Next(), Next(), Next(), Next(), Next(), Next(), Next(), Last());
        if (reader.Version > 2)
        {
            names = names with { NeighborIds = Next(), FeatureContributions = Next() };
        }

        ModelReader.Require(!names.All.Any(string.IsNullOrWhiteSpace), "output columns");
        return names;
    }

    public void Write(ModelWriter writer) => Array.ForEach(All, writer.Text);
}
