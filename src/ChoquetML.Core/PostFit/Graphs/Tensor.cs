namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>A value in a <see cref="Graph"/>. Operations broadcast, and those over an axis work on the last and keep it.</summary>
internal sealed class Tensor(Graph graph, string name)
{
    private const long LastAxis = -1;

    public Graph Graph => graph;

    public string Name => name;

    public Tensor Abs => Apply("Abs");

    public Tensor Exp => Apply("Exp");

    public Tensor Log => Apply("Log");

    public Tensor IsNaN => !Is(this);

    /// <summary>Flags as 0 and 1, or whole numbers as doubles.</summary>
    public Tensor AsNumber => As(ElementType.Double);

    public Tensor Sum => Reduce("ReduceSum");

    public Tensor Largest => Reduce("ReduceMax");

    public Tensor Least => Reduce("ReduceMin");

    /// <summary>The place of the first largest, among values that floats tell apart.</summary>
    public Tensor PlaceOfLargest => graph.Apply("ArgMax", [As(ElementType.Single)], ("axis", LastAxis), ("keepdims", 1L));

    public Tensor RunningSum => Apply("CumSum", graph.Wholes([LastAxis]));

    public static Tensor operator +(Tensor x, Tensor y) => x.Apply("Add", y);

    public static Tensor operator +(Tensor x, double y) => x + x.Graph.Scalar(y);

    public static Tensor operator -(Tensor x, Tensor y) => x.Apply("Sub", y);

    public static Tensor operator -(Tensor x, double y) => x - x.Graph.Scalar(y);

    public static Tensor operator -(Tensor x) => x * -1;

    public static Tensor operator *(Tensor x, Tensor y) => x.Apply("Mul", y);

    public static Tensor operator *(Tensor x, double y) => x * x.Graph.Scalar(y);

    public static Tensor operator /(Tensor x, Tensor y) => x.Apply("Div", y);

    public static Tensor operator /(Tensor x, double y) => x / x.Graph.Scalar(y);

    public static Tensor operator <(Tensor x, Tensor y) => x.Apply("Less", y);

    public static Tensor operator <(Tensor x, double y) => x < x.Graph.Scalar(y);

    public static Tensor operator >(Tensor x, Tensor y) => x.Apply("Greater", y);

    public static Tensor operator >(Tensor x, double y) => x > x.Graph.Scalar(y);

    /// <summary>True of NaN too.</summary>
    public static Tensor operator <=(Tensor x, Tensor y) => !(x > y);

    /// <summary>True of NaN too.</summary>
    public static Tensor operator >=(Tensor x, Tensor y) => !(x < y);

    public static Tensor operator &(Tensor x, Tensor y) => x.Apply("And", y);

    public static Tensor operator |(Tensor x, Tensor y) => x.Apply("Or", y);

    public static Tensor operator !(Tensor x) => x.Apply("Not");

    public Tensor Is(Tensor other) => Apply("Equal", other);

    public Tensor As(ElementType type) => graph.Apply("Cast", [this], ("to", (long)type));

    public Tensor AtLeast(Tensor low) => Apply("Max", low);

    public Tensor AtLeast(double low) => AtLeast(graph.Scalar(low));

    public Tensor AtMost(Tensor high) => Apply("Min", high);

    public Tensor AtMost(double high) => AtMost(graph.Scalar(high));

    public Tensor Power(double exponent) => exponent == 1 ? this : Apply("Pow", graph.Scalar(exponent));

    /// <summary>These values, with others where a condition holds.</summary>
    public Tensor Unless(Tensor condition, Tensor other) => condition.Apply("Where", other, this);

    public Tensor Unless(Tensor condition, double other) => Unless(condition, graph.Scalar(other));

    public Tensor Times(Tensor matrix) => Apply("MatMul", matrix);

    public Tensor Dot(IReadOnlyCollection<double> weights) => Times(graph.Numbers(weights, weights.Count, 1));

    /// <summary>A 0 keeps that axis's length, and a −1 takes what is left.</summary>
    public Tensor Shaped(params long[] shape) => Apply("Reshape", graph.Wholes(shape));

    /// <summary>Some places of the last axis.</summary>
    public Tensor Take(IEnumerable<int> places) =>
        graph.Apply("Gather", [this, graph.Wholes(places.Select(place => (long)place))], ("axis", LastAxis));

    /// <summary>For each of some whole numbers, that item of the first axis.</summary>
    public Tensor At(Tensor places) => Apply("Gather", places);

    /// <summary>The first values in order, and their places.</summary>
    public (Tensor Values, Tensor Places) Top(int count, bool ofLargest)
    {
        var top = graph.Apply("TopK", [this, graph.Wholes([count])], 2, ("axis", LastAxis), ("largest", ofLargest ? 1L : 0L));
        return (top[0], top[1]);
    }

    private Tensor Apply(string operation, params Tensor[] others) => graph.Apply(operation, [this, .. others]);

    private Tensor Reduce(string operation) => graph.Apply(operation, [this], ("axes", new[] { LastAxis }), ("keepdims", 1L));
}
