namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>A principal component of a vector feature, which the learners take for a number.</summary>
internal sealed record Component(float[] Loadings, NumberCoder Coder)
{
    public double LevelOf(SparseVector weighted) => Coder.LevelOf(weighted.Dot(Loadings));
}

/// <summary>
/// Prepares a vector feature without labels. Words get TF-IDF weights (Salton and Buckley, 1988) and an embedding is centred; both
/// then have a length of about 1.
/// </summary>
/// <param name="Statistics">For each slot, the inverse document frequency of its word, or the mean of its coordinate.</param>
/// <param name="Unit">The typical length of a centred embedding.</param>
/// <param name="Components">Its main directions, in which texts or embeddings lie near or far.</param>
internal sealed record VectorCoder(VectorColumn Source, float[] Statistics, double Unit, Component[] Components)
{
    private const int MostRows = 20_000;
    private const double LeastUnit = 1e-30;

    // A query's coordinate counts as no farther out than this many typical lengths, so that sums of floats stay finite.
    private const double FarthestCoordinate = 1e3;
    private const float LargestLoading = 2;

    /// <param name="places">Its value in each distinct training row.</param>
    public static VectorCoder Fit(VectorColumn source, float[] places, Execution execution)
    {
        var vectors = Array.ConvertAll(places, place => source.At(place));
        var coder = source.Meaning == VectorMeaning.Words ? OfWords(source, vectors) : OfEmbedding(source, vectors);
        var sampled = Array.ConvertAll(Rows.Draw(vectors.Length, MostRows, seed: 0), row => coder.Weigh(vectors[row]));
        var axes = PrincipalAxes.Of(sampled, source.Length, execution);
        Component ComponentOf(float[] axis) => new(axis, NumberCoder.Fit(Array.ConvertAll(sampled, vector => vector.Dot(axis))));
        return coder with { Components = Array.ConvertAll(axes, ComponentOf) };
    }

    public static VectorCoder Read(ModelReader reader, VectorColumn source) =>
        new(
            source,
            reader.Array("slot weights", source.Length, float.MinValue, float.MaxValue),
            reader.Number("slot weights", LeastUnit),
            reader.List("components", Lanes.Count, () =>
                new Component(
                    reader.Array("components", source.Length, -LargestLoading, LargestLoading),
                    NumberCoder.Read(reader)
                )
            )
        );

    public void Write(ModelWriter writer)
    {
        writer.Array<float>(Statistics);
        writer.Number(Unit);
        writer.List(Components, component =>
        {
            writer.Array<float>(component.Loadings);
            component.Coder.Write(writer);
        });
    }

    public SparseVector Weigh(SparseVector vector)
    {
        var (slots, values) = vector;
        if (slots.Length == 0)
        {
            return vector;
        }

        if (Source.Meaning == VectorMeaning.Words)
        {
            double[] weighted = new double[slots.Length];
            for (int place = 0; place < slots.Length; place++)
            {
                weighted[place] = (double)values[place] * Statistics[slots[place]];
            }

            double length = Math.Max(LeastUnit, Math.Sqrt(Vectors.Dot(weighted, weighted)));
            return vector with { Values = Array.ConvertAll(weighted, value => (float)(value / length)) };
        }

        double[] centred = Centred(vector);
        return new SparseVector(
            slots.Length == centred.Length ? slots : Sorting.Identity(centred.Length),
            Array.ConvertAll(centred, value => (float)Math.Clamp(value / Unit, -FarthestCoordinate, FarthestCoordinate))
        );
    }

    private static VectorCoder OfWords(VectorColumn source, SparseVector[] vectors)
    {
        int[] counts = new int[source.Length];
        foreach (var vector in vectors)
        {
            foreach (int slot in vector.Slots)
            {
                counts[slot]++;
            }
        }

        float[] weights = Array.ConvertAll(counts, count => (float)(1 + Math.Log((1.0 + vectors.Length) / (1 + count))));
        return new VectorCoder(source, weights, Unit: 1, []);
    }

    private static VectorCoder OfEmbedding(VectorColumn source, SparseVector[] vectors)
    {
        var known = Array.FindAll(vectors, vector => vector.Slots.Length > 0);
        double[] means = new double[source.Length];
        foreach (var (slots, values) in known)
        {
            for (int place = 0; place < slots.Length; place++)
            {
                means[slots[place]] += values[place] / (double)known.Length;
            }
        }

        var coder = new VectorCoder(source, Array.ConvertAll(means, mean => (float)mean), Unit: 1, []);
        double squares = known.Select(coder.Centred).Select(centred => Vectors.Dot(centred, centred)).DefaultIfEmpty().Average();
        return coder with { Unit = Math.Max(LeastUnit, Math.Sqrt(squares)) };
    }

    private double[] Centred(SparseVector vector)
    {
        double[] centred = Array.ConvertAll(Statistics, mean => -(double)mean);
        for (int place = 0; place < vector.Slots.Length; place++)
        {
            centred[vector.Slots[place]] += vector.Values[place];
        }

        return centred;
    }
}
