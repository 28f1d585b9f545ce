namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>Builds a graph of double-precision tensors, whose first axis runs over the queries, and keeps it within a size.</summary>
internal sealed class Graph(IGraphSink sink)
{
    /// <summary>At eight bytes each, a file stays far below the 2 GB that ONNX allows, and one query below a gigabyte.</summary>
    public const long MostValues = 20_000_000;

    private readonly Dictionary<double, Tensor> _scalars = [];
    private long _values;

    /// <summary>Counts values that are about to be stored, or worked on for each query, and refuses too many.</summary>
    public void Reserve(long values)
    {
        RequireRoom(values);
        _values += values;
    }

    /// <summary>Refuses before any large array is made.</summary>
    public void RequireRoom(long values)
    {
        if (_values + values > MostValues)
        {
            throw new NotSupportedException(
                Text.Of(
                    $"The model is too large for ONNX: its graph would hold at least {_values + values:N0} numbers, and the limit is {MostValues:N0}. Train on a sample of the rows, or on fewer features."
                )
            );
        }
    }

    public Tensor Scalar(double value)
    {
        if (!_scalars.TryGetValue(value, out var scalar))
        {
            scalar = new Tensor(this, sink.Constant(new[] { value }, [1]));
            _scalars[value] = scalar;
        }

        return scalar;
    }

    /// <summary>A vector, unless a shape is given.</summary>
    public Tensor Numbers(IEnumerable<double> values, params long[] shape)
    {
        double[] all = [.. values];
        Reserve(all.Length);
        return new Tensor(this, sink.Constant(all, shape.Length == 0 ? [all.Length] : shape));
    }

    public Tensor Numbers(RowMatrix<double> table) => Numbers(table.Values, table.Rows, table.Columns);

    /// <inheritdoc cref="Numbers(IEnumerable{double}, long[])"/>
    public Tensor Wholes(IEnumerable<long> values, params long[] shape)
    {
        long[] all = [.. values];
        Reserve(all.Length);
        return new Tensor(this, sink.Constant(all, shape.Length == 0 ? [all.Length] : shape));
    }

    public Tensor Flags(IEnumerable<bool> flags) => Numbers(flags.Select(flag => flag ? 1.0 : 0)) > 0;

    public Tensor Apply(string operation, Tensor[] inputs, params (string Name, object Value)[] attributes) =>
        Apply(operation, inputs, 1, attributes)[0];

    public Tensor[] Apply(string operation, Tensor[] inputs, int outputs, params (string Name, object Value)[] attributes) =>
        Array.ConvertAll(
            sink.Node(operation, Array.ConvertAll(inputs, input => input.Name), outputs, attributes),
            name => new Tensor(this, name)
        );

    /// <summary>Joins tensors along their last axis.</summary>
    public Tensor Join(IEnumerable<Tensor> parts) => Apply("Concat", [.. parts], ("axis", -1L));

    /// <summary>Joins tensors, and puts each one's columns in the places that are given with it.</summary>
    public Tensor Arrange(IEnumerable<(Tensor Part, int[] Places)> parts)
    {
        var all = parts.ToArray();
        int[] places = [.. all.SelectMany(part => part.Places)];
        return Join(all.Select(part => part.Part)).Take(Sorting.PlacesOf(places, places.Length));
    }
}

/// <summary>Receives an ONNX graph of operator set 11 or 12. Values are known by their names.</summary>
internal interface IGraphSink
{
    string Constant(double[] values, long[] shape);

    string Constant(long[] values, long[] shape);

    /// <summary>Adds a node, and gives the names of its outputs. An attribute is a whole number or a list of them.</summary>
    string[] Node(string operation, string[] inputs, int outputs, (string Name, object Value)[] attributes);
}

/// <summary>ONNX's numbers for the types of elements.</summary>
internal enum ElementType
{
    Single = 1,
    Int32 = 6,
    Int64 = 7,
    String = 8,
    Boolean = 9,
    Double = 11,
    UInt32 = 12,
}
