using Google.Protobuf;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Writes a model's pipeline as an ONNX graph, with one input for each of the model's features.</summary>
internal static class OnnxFile
{
    // ModelProto.metadata_props, whose entries have a key in field 1 and a value in field 2.
    private const int MetadataField = 14;

    /// <summary>The columns that the graph gives. ML.NET adds <c>.output</c> to their names.</summary>
    public static string[] OutputsOf(TrainedModel model) =>
        model.Parameters.IsRegression ? [model.Knn.ScoreColumnName]
        : !model.IsBinary ? [model.Knn.Settings.Names.PredictedLabel, model.Knn.ScoreColumnName]
        : [model.Knn.Settings.Names.PredictedLabel, model.Knn.ScoreColumnName, model.Knn.Settings.Names.Probability];

    /// <summary>The graph's inputs. It cannot read cells, so each part of a date is one of its own.</summary>
    public static DataViewSchema InputsOf(TrainedModel model)
    {
        var schema = new DataViewSchema.Builder();
        foreach (var part in model.Schema.Encoders.SelectMany(column => column.AfterConversion()))
        {
            schema.AddColumn(part.Name, part is ValueEncoder ? NumberDataViewType.Single : TextDataViewType.Instance);
        }

        return model.KnowsColumns ? schema.ToSchema() : model.Input;
    }

    public static void Save(TrainedModel model, IEnumerable<(string Key, string Value)> metadata, Stream stream)
    {
        var noRows = ProgramSteps.NoRows(InputsOf(model));
        var steps = model.Program?.Steps ?? new(new TableFeaturizingTransformer(model.Schema, []).WithoutConversions());
        var pipeline = new TransformerChain<ITransformer>([.. steps, model.WithOutputs().Knn]);
        var label = pipeline.GetOutputSchema(noRows.Schema).GetColumnOrNull(model.Knn.Settings.Names.PredictedLabel);
        if (label is { } keys && keys.HasKeyValues())
        {
            pipeline = ModelFile.WithClassNames(pipeline, noRows, keys.Name);
        }

        try
        {
            using var graph = new MemoryStream();
            new MLContext().Model.ConvertToOnnx(pipeline, noRows, graph, OutputsOf(model));
            graph.WriteTo(stream);
            foreach (var (key, value) in metadata)
            {
                byte[] entry = [.. Field(1, Encoding.UTF8.GetBytes(key)), .. Field(2, Encoding.UTF8.GetBytes(value))];
                stream.Write(Field(MetadataField, entry));
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidOperationException or ArgumentException)
        {
            throw new BadDataException($"The model cannot be exported. {error.Message}", error);
        }
    }

    /// <summary>A protocol buffer takes further fields at its end.</summary>
    private static byte[] Field(int number, byte[] contents)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, leaveOpen: true))
        {
            output.WriteTag(number, WireFormat.WireType.LengthDelimited);
            output.WriteBytes(ByteString.CopyFrom(contents));
        }

        return bytes.ToArray();
    }
}
