namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>The rows whose positive regions γ adds up, with their weights. Each is always compared with all rows.</summary>
internal sealed record Anchors(int[] Rows, double[] Weights)
{
    public int Count => Rows.Length;

    public static Anchors Read(ModelReader reader, int rowCount)
    {
        int[] rows = reader.Array("anchor rows", null, 0, rowCount - 1);
        ModelReader.Require(rows.Length > 0 && rows.Length <= rowCount, "anchor rows");
        return new Anchors(rows, reader.Array("anchor weights", rows.Length, 0, ModelReader.Largest));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Rows);
        writer.Array<double>(Weights);
    }

    /// <summary>
    /// At most <paramref name="count"/> anchors whose weighted sum estimates the whole without bias. Evenly spaced draws
    /// along the weights of the rows, shuffled within each class, give every class its share.
    /// </summary>
    public Anchors Sample(int count, Func<int, int> classOf, int seed)
    {
        if (count >= Count)
        {
            return this;
        }

        var random = new Random(seed);
        double step = Weights.Sum() / count;
        double passed = random.NextDouble();
        var drawn = new List<(int Row, double Weight)>();
        foreach (int anchor in Sorting.Shuffled(Count, random).OrderBy(anchor => classOf(Rows[anchor])))
        {
            passed += Weights[anchor] / step;
            if (passed >= 1)
            {
                drawn.Add((Rows[anchor], Math.Floor(passed) * step));
                passed -= Math.Floor(passed);
            }
        }

        drawn.Sort();
        return new Anchors([.. drawn.Select(pair => pair.Row)], [.. drawn.Select(pair => pair.Weight)]);
    }
}
