using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace ChoquetML.Testing;

/// <summary>Runs a graph once under ONNX Runtime, on a batch of rows.</summary>
internal sealed class OnnxRunner : IDisposable
{
    private readonly InferenceSession _session;
    private readonly IDisposableReadOnlyCollection<DisposableNamedOnnxValue> _results;

    /// <param name="graph">The model's bytes.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="valuesOf">For the name of an input, its floats, Booleans or texts, row by row.</param>
    public OnnxRunner(byte[] graph, int rows, Func<string, Array> valuesOf)
    {
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        _session = new InferenceSession(graph, options);
        NamedOnnxValue Input<T>(string name, T[] values) =>
            NamedOnnxValue.CreateFromTensor(name, new DenseTensor<T>(values, [rows, values.Length / rows]));
        _results = _session.Run([
            .. _session.InputNames.Select(name =>
                valuesOf(name) switch
                {
                    string[] texts => Input(name, texts),
                    bool[] truths => Input(name, truths),
                    var numbers => Input(name, (float[])numbers),
                }
            ),
        ]);
    }

    public IReadOnlyDictionary<string, string> Metadata => _session.ModelMetadata.CustomMetadataMap;

    public T[] Output<T>(string column) => [.. _results.Single(result => result.Name == $"{column}.output").AsEnumerable<T>()];

    public void Dispose()
    {
        _results.Dispose();
        _session.Dispose();
    }
}
