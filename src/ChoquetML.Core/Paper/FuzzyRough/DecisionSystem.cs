namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>The paper's decision system: distinct training rows, sorted by class, in float coordinates.</summary>
/// <param name="Classes">In ascending order; all 0 for a numeric target.</param>
/// <param name="Targets">The numeric target scaled to [0, 1]; empty for classes.</param>
internal sealed record DecisionSystem(RowMatrix<float> Values, float[] Caps, double Unit, int[] Classes, float[] Targets)
{
    private readonly int[] _classStarts =
    [
        .. Enumerable.Range(0, Classes[^1] + 2).Select(label => Sorting.FirstWhere(Classes.Length, row => Classes[row] >= label)),
    ];

    /// <summary>Whether each row stands for several equal rows. Not saved: only fitting needs it.</summary>
    public bool[] HasDuplicates { get; private init; } = [];

    /// <summary>The paper defines the positive region in one way for classes, and in another for a numeric target.</summary>
    public bool HasTargets => Targets.Length > 0;

    public int Rows => Values.Rows;

    public int Features => Values.Columns;

    /// <summary>The mean number of rows that a row is compared with.</summary>
    public double MeanRivals =>
        HasTargets
            ? Rows
            : Rows - (_classStarts.Zip(_classStarts.Skip(1), (start, end) => Math.Pow(end - start, 2)).Sum() / Rows);

    /// <summary>Merges equal rows with equal outcomes, adding up their weights. The outcomes must not all be equal.</summary>
    public static (DecisionSystem System, Anchors Anchors) Create(DistinctFeatures features, Outcomes outcomes)
    {
        var (equalRows, groups) = Merge(features, outcomes);
        int[] rows = [.. groups.Select(equalRows.First)];
        float[] targets = outcomes.TakeRows(rows).ScaledTargets();
        int[] classes = Array.ConvertAll(rows, outcomes.ClassOf);
        var system = new DecisionSystem(features.Coordinates.TakeRows(rows), features.Caps, features.Unit, classes, targets)
        {
            HasDuplicates = [.. groups.Select(group => equalRows.Size(group) > 1)],
        };
        double WeightOf(int group) => equalRows[group].ToArray().Sum(row => outcomes.Weights[row]);
        return (system, new Anchors(Sorting.Identity(rows.Length), Array.ConvertAll(groups, WeightOf)));
    }

    /// <summary>Each row's place in this system; −1 for all if the system was not made of these rows.</summary>
    public int[] PlacesOf(DistinctFeatures features, Outcomes outcomes)
    {
        var (equalRows, groups) = Merge(features, outcomes);
        var distinct = features.Coordinates.TakeRows([.. groups.Select(equalRows.First)]);
        bool isOwn = distinct.Values.AsSpan().SequenceEqual(Values.Values);
        int[] placeOfGroup = Sorting.PlacesOf(groups, groups.Length);
        return Array.ConvertAll(equalRows.GroupOf, group => isOwn ? placeOfGroup[group] : -1);
    }

    /// <summary>Some of the rows, in ascending order; null if they have fewer than two outcomes.</summary>
    public DecisionSystem? Take(int[] rows)
    {
        int[] classes = Array.ConvertAll(rows, row => Classes[row]);
        float[] targets = HasTargets ? Array.ConvertAll(rows, row => Targets[row]) : [];
        bool varies = classes.Distinct().Count() > 1 || targets.Distinct().Count() > 1;
        return varies ? new DecisionSystem(Values.TakeRows(rows), Caps, Unit, classes, targets) : null;
    }

    public static DecisionSystem Read(ModelReader reader, int features)
    {
        int[] classes = reader.Array("measure classes", null, 0, Limits.Classes);
        ModelReader.Require(classes.Length > 1 && classes.SequenceEqual(classes.Order()), "measure classes");
        float[] targets = reader.Array("measure targets", null, 0f, 1f);
        ModelReader.Require(targets.Length == (classes[^1] == classes[0] ? classes.Length : 0), "measure targets");
        float[] cells = reader.Array("measure rows", (long)classes.Length * features, -1e15f, 1e15f);
        var values = new RowMatrix<float>(classes.Length, features, cells);
        float[] caps = reader.Array("measure caps", features, float.Epsilon, float.PositiveInfinity);
        double unit = reader.Number("measure unit", 1 / ModelReader.Largest);
        return new DecisionSystem(values, caps, unit, classes, [.. targets.Select(Math.Abs)]);
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Classes);
        writer.Array<float>(Targets);
        writer.Array<float>(Values.Values);
        writer.Array<float>(Caps);
        writer.Number(Unit);
    }

    /// <summary>The closed form of the region of a numeric target; null for classes.</summary>
    public LukasiewiczRegion? CreateLukasiewiczRegion() => HasTargets ? new LukasiewiczRegion(Targets, Unit) : null;

    /// <summary>The rows of one class.</summary>
    public (int Start, int End) ClassRange(int label) => (_classStarts[label], _classStarts[label + 1]);

    /// <summary>The groups of equal rows, and those groups by class.</summary>
    private static (Grouping EqualRows, int[] ByClass) Merge(DistinctFeatures features, Outcomes outcomes)
    {
        var equalRows = features.Coordinates.GroupEqualRows(row => outcomes.Values[row]);
        return (equalRows, new Grouping(Array.ConvertAll(equalRows.Firsts(), outcomes.ClassOf), outcomes.ClassCount).Members);
    }
}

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
