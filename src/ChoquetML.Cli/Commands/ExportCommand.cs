using Microsoft.ML.Data;

namespace ChoquetML.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly Argument<string> _modelPath = Flag.Model();
    private readonly OutputOption _output = new("--output", "The ONNX file to write. It contains the training rows.")
    {
        Required = true,
    };

    public ExportCommand()
        : base("export", "Write a model as an ONNX graph, which predicts without .NET.") => Accept([_modelPath], [_output]);

    public override IReadOnlyList<string> Examples => ["export flowers.zip --output flowers.onnx"];

    protected override void Run(Invocation call)
    {
        string path = call.Get(_output)!;
        OutputFile.Check(path, _output.Name, call.Get(_modelPath));
        var model = ModelFile.Load(call.Get(_modelPath));
        OutputFormat.Onnx.NoteIfMisnamed(call.Terminal, path);
        var metadata = OnnxPreparations
            .ByInput(model)
            .Append(("choquet.classes", Json.List(model.Parameters.ClassNames).ToJsonString()));
        OutputFile.Write(path, stream => OnnxFile.Save(model, metadata, stream), call.Cancellation);

        var inputs = OnnxFile.InputsOf(model).Select(column => (column.Name, Type: TypeOf(column.Type))).ToArray();
        string[] outputs = [.. OnnxFile.OutputsOf(model).Select(name => name + ".output")];
        string[] preparations = [.. OnnxPreparations.Of(model)];
        call.Terminal.Warn(preparations);
        JsonObject ToJson() =>
            new()
            {
                ["output"] = path,
                ["inputs"] = Json.Map(inputs.Select(input => input.Name), place => inputs[place].Type),
                ["outputs"] = Json.List(outputs),
                ["classes"] = Json.List(model.Parameters.ClassNames),
                ["preparations"] = Json.List(preparations),
            };

        const string Heading = "Inputs, each with a row for every query; NaN or an empty text is a missing value:";
        var grid = Grid.Of([], inputs, input => [Cell.Phrase($"  {input.Name}"), Cell.Name(input.Type)]);
        string? classes = model.Parameters.IsRegression
            ? null
            : $"Classes, in the order of the scores: {Phrase.QuoteAll(model.Parameters.ClassNames)}";
        call.Show(ToJson, ModelFacts.Saved(path, model, Heading, grid, $"Outputs: {string.Join(", ", outputs)}", classes));
    }

    private static string TypeOf(DataViewType type) =>
        type switch
        {
            VectorDataViewType vector => $"{TypeOf(vector.ItemType)}[{vector.Size}]",
            TextDataViewType => "string",
            _ => type.RawType == typeof(float) ? "float" : type.RawType.Name.ToLowerInvariant(),
        };
}
