using ChoquetML.Tasks;

namespace ChoquetML.Scoring;

/// <summary>How a model is applied to a data view. All but the number of threads is saved.</summary>
internal sealed record ScoringSettings(string FeatureColumnName, bool OutputsNeighbors, OutputNames Names, int Threads)
{
    public static ScoringSettings Read(ModelReader reader)
    {
        string features = reader.Text("feature column");
        ModelReader.Require(!string.IsNullOrWhiteSpace(features), "feature column");
        bool outputsNeighbors = reader.Flag("outputs");
        var names = reader.Version == 1 ? OutputNames.Default : OutputNames.Read(reader);
        return new ScoringSettings(features, outputsNeighbors, names, Environment.ProcessorCount);
    }

    public void Write(ModelWriter writer)
    {
        writer.Text(FeatureColumnName);
        writer.Flag(OutputsNeighbors);
        Names.Write(writer);
    }
}
