namespace ChoquetML.Scoring;

/// <summary>
/// The saved bytes of a <see cref="ChoquetKnnTransformer"/>, in a <see cref="SavedFrame"/>.
/// A change to the payload needs a new version, and a reader that still takes the old ones.
/// </summary>
internal static class ModelFormat
{
    public const int Version = 4;

    public static byte[] PayloadOf(ChoquetKnnTransformer transformer)
    {
        var writer = new ModelWriter();
        transformer.Settings.Write(writer);
        transformer.Model.Contents.Write(writer, new() { Threads = transformer.Settings.Threads });
        return writer.Written.ToArray();
    }

    public static void Write(BinaryWriter output, byte[] payload) => SavedFrame.Write(output, Version, payload);

    public static ChoquetKnnTransformer Read(BinaryReader input)
    {
        var reader = SavedFrame.Read(input, Version);
        var settings = ScoringSettings.Read(reader);
        var contents = ModelContents.Read(reader);
        reader.RequireEnd();
        ModelReader.Require(contents.Labels.Count > 0 || !settings.OutputsProbabilities, "outputs");
        return new ChoquetKnnTransformer(new ChoquetKnnModelParameters(contents), settings);
    }
}

/// <summary>How a model is applied to a data view. All but the number of threads is saved.</summary>
internal sealed record ScoringSettings(string FeatureColumnName, bool OutputsNeighbors, OutputNames Names, int Threads)
{
    public UncertaintyRequest Uncertainty { get; init; }

    public bool OutputsProbabilities { get; init; }

    public bool OutputsContributions { get; init; }

    /// <summary>While a pipeline is being changed: the <c>FeaturizeTable</c> before the model, which an update fits again.</summary>
    public TableSchema? Featurizer { get; init; }

    /// <summary>Throws unless the coverage is null, or between 0 and 1.</summary>
    public static double? Checked(double? coverage, string name) =>
        coverage is null or (> 0 and < 1)
            ? coverage
            : throw new ArgumentOutOfRangeException(
                name,
                Text.Of($"{name} must be above 0 and below 1, such as 0.9 for 90%, but it is {coverage}.")
            );

    public static ScoringSettings Read(ModelReader reader)
    {
        string features = reader.Text("feature column");
        ModelReader.Require(!string.IsNullOrWhiteSpace(features), "feature column");
        bool outputsNeighbors = reader.Flag("outputs");
        var names = reader.Version == 1 ? OutputNames.Default : OutputNames.Read(reader);
        double coverage = reader.Version == 1 ? 0 : reader.Number("coverage", 0, Math.BitDecrement(1.0));
        bool outputsNovelty = reader.Version > 1 && reader.Flag("outputs");
        // Before format 4, only a model that was saved with class sets had chosen the smaller ones.
        bool coversEachClass = (reader.Version > 2 && reader.Flag("outputs")) || (reader.Version < 4 && coverage == 0);
        return new ScoringSettings(features, outputsNeighbors, names, Environment.ProcessorCount)
        {
            Uncertainty = new UncertaintyRequest(coverage > 0 ? coverage : null, outputsNovelty, coversEachClass),
            OutputsProbabilities = reader.Version > 2 && reader.Flag("outputs"),
            OutputsContributions = reader.Version > 2 && reader.Flag("outputs"),
        };
    }

    public void Write(ModelWriter writer)
    {
        writer.Text(FeatureColumnName);
        writer.Flag(OutputsNeighbors);
        Names.Write(writer);
        writer.Number(Uncertainty.Coverage ?? 0);
        writer.Flag(Uncertainty.Novelty);
        writer.Flag(Uncertainty.EachClass);
        writer.Flag(OutputsProbabilities);
        writer.Flag(OutputsContributions);
    }
}
