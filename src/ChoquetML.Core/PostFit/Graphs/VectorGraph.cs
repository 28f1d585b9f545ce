namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>A text's bag of words, or an embedding, with all its slots.</summary>
internal static class VectorGraph
{
    private const double SameHash = 1e-9;

    /// <summary>The place of the equal training vector, by a random projection; −1 for a new one, and NaN for none.</summary>
    public static Tensor PlaceOf(Tensor slots, VectorColumn column)
    {
        var random = new Random(0);
        double[] weights = [.. Enumerable.Range(0, column.Length).Select(_ => random.NextDouble())];
        var hashes = column.Vectors.Select(vector =>
            vector.Slots.Zip(vector.Values, (slot, value) => weights[slot] * value).Sum()
        );
        var isEqual = ((slots.Dot(weights) - slots.Graph.Numbers(hashes.Append(double.NaN))).Abs < SameHash).AsNumber;
        return isEqual.PlaceOfLargest.AsNumber.Unless(isEqual.Sum < 1, -1).Unless(IsEmpty(slots, column), double.NaN);
    }

    /// <summary>The steps of <see cref="VectorCoder.Weigh"/>.</summary>
    public static Tensor Weigh(Tensor slots, VectorCoder coder)
    {
        var statistics = slots.Graph.Numbers(coder.Statistics.Select(value => (double)value));
        var words = slots * statistics;
        var weighted =
            coder.Source.Meaning == VectorMeaning.Words
                ? words / (words * words).Sum.Power(0.5)
                : (slots - statistics) / coder.Unit;
        return weighted.Unless(IsEmpty(slots, coder.Source) | !(weighted.Abs < double.MaxValue), 0);
    }

    public static Tensor LevelOf(Tensor weighted, Component component) =>
        CurveGraph.OfBlends(Dot(weighted, component.Loadings), [component.Coder.Blend], slopeWithout: 0) * component.Coder.Unit;

    public static Tensor Dot(Tensor weighted, float[] weights) =>
        weighted.Dot(Array.ConvertAll(weights, weight => (double)weight));

    private static Tensor IsEmpty(Tensor slots, VectorColumn column) =>
        column.Meaning == VectorMeaning.Words ? !(slots.Abs.Sum > 0) : slots.Sum.IsNaN;
}
