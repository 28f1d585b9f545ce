using System.Runtime.InteropServices;
using ChoquetML.Core.PostFit.Graphs;
using Google.Protobuf;

namespace ChoquetML.Tests;

/// <summary>Writes a graph of constants without ML.NET, so that its pieces can run alone. Field numbers are those of onnx.proto.</summary>
internal sealed class PlainOnnxWriter : IGraphSink
{
    private const long FileVersion = 6;
    private const long OperatorSet = 11;
    private const long IntAttribute = 2;
    private const long IntsAttribute = 7;

    private readonly List<(int, object)> _fields = [(2, "test")];

    /// <summary>The values of the tensor that a function builds, as ONNX Runtime computes them.</summary>
    public static double[] Run(Func<Graph, Tensor> build)
    {
        var writer = new PlainOnnxWriter();
        string result = build(new Graph(writer)).Name;
        writer._fields.Add((1, Message((1, result), (2, "result.output"), (4, "Identity"))));
        writer._fields.Add((12, Message((1, "result.output"), (2, Message((1, Message((1, (long)ElementType.Double))))))));
        byte[] model = Message((1, FileVersion), (8, Message((2, OperatorSet))), (7, Message(writer._fields)));
        using var runner = new OnnxRunner(model, 1, _ => Array.Empty<float>());
        return runner.Output<double>("result");
    }

    public string Constant(double[] values, long[] shape) => Constant(values, shape, ElementType.Double);

    public string Constant(long[] values, long[] shape) => Constant(values, shape, ElementType.Int64);

    public string[] Node(string operation, string[] inputs, int outputs, (string Name, object Value)[] attributes)
    {
        string[] names = [.. Enumerable.Range(0, outputs).Select(output => $"{_fields.Count}.{output}")];
        var described = attributes.Select(attribute =>
            attribute.Value is long[] list
                ? Message([(1, attribute.Name), (20, IntsAttribute), .. Repeated(8, list)])
                : Message((1, attribute.Name), (20, IntAttribute), (3, attribute.Value))
        );
        _fields.Add((1, Message([.. Repeated(1, inputs), .. Repeated(2, names), (4, operation), .. Repeated(5, described)])));
        return names;
    }

    private static IEnumerable<(int, object)> Repeated<T>(int field, IEnumerable<T> values)
        where T : notnull => values.Select(value => (field, (object)value));

    private static byte[] Message(params IEnumerable<(int Field, object Value)> fields)
    {
        using var bytes = new MemoryStream();
        using var output = new CodedOutputStream(bytes);
        foreach (var (field, value) in fields)
        {
            output.WriteTag(field, value is long ? WireFormat.WireType.Varint : WireFormat.WireType.LengthDelimited);
            if (value is long number)
            {
                output.WriteInt64(number);
                continue;
            }

            output.WriteBytes(value is string text ? ByteString.CopyFromUtf8(text) : ByteString.CopyFrom((byte[])value));
        }

        output.Flush();
        return bytes.ToArray();
    }

    private string Constant<T>(T[] values, long[] shape, ElementType type)
        where T : unmanaged
    {
        string name = $"{_fields.Count}";
        byte[] raw = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
        _fields.Add((5, Message([.. Repeated(1, shape), (2, (long)type), (8, name), (9, raw)])));
        return name;
    }
}
