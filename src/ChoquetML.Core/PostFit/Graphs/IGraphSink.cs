namespace ChoquetML.Core.PostFit.Graphs;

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
    Int64 = 7,
    Boolean = 9,
    Double = 11,
    UInt32 = 12,
}
