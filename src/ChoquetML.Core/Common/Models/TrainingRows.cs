namespace ChoquetML.Core.Common.Models;

/// <summary>Stored rows with their labels.</summary>
/// <param name="Values">The feature values as given, NaN where missing.</param>
/// <param name="Outcomes">The labels, and the weights with a mean of 1.</param>
internal sealed record TrainingRows(RowMatrix<float> Values, bool[] Categorical, Outcomes Outcomes)
    : StoredRows(Values, Categorical)
{
    /// <summary>The dates and years among the features.</summary>
    public TimeColumn[] Times { get; init; } = [];

    /// <summary>For each category that has a slot for empty cells, that slot. It is not saved, since the slots' names tell it.</summary>
    public IReadOnlyDictionary<int, float> EmptyCodes { get; init; } = new Dictionary<int, float>();

    public static TrainingRows Read(ModelReader reader, bool[] categorical, LearningTask task)
    {
        double[] labels = task.ReadLabels(reader);
        ModelReader.Require(labels.Length > 0, "labels");
        double[] weights = ReadWeights(reader, labels.Length);
        var rows = ReadValues(reader, labels.Length, categorical.Length);
        int[] groups = reader.Version == 1 ? [] : reader.Array("groups", null, 0, int.MaxValue);
        ModelReader.Require(groups.Length == 0 || groups.Length == labels.Length, "groups");
        var vectors =
            reader.Version < 3 ? [] : reader.List("vector features", rows.Columns, () => VectorColumn.Read(reader, rows));
        ModelReader.RequireAscending([.. vectors.Select(own => own.Column)], fewest: 0, "vector features");
        ModelReader.Require(vectors.All(own => categorical[own.Column]), "vector features");
        var outcomes = new Outcomes(labels, task, weights) { Groups = groups.Length == 0 ? null : groups };
        var times =
            reader.Version < 4 ? [] : reader.List("time columns", rows.Columns, () => TimeColumn.Read(reader, rows.Columns));
        return new TrainingRows(rows, categorical, outcomes) { Vectors = vectors, Times = times };
    }

    public static double[] ReadWeights(ModelReader reader, int rows) =>
        reader.Array("example weights", rows, VoteRule.LeastWeight, int.MaxValue);

    public bool IsEmpty(int column, float value) =>
        float.IsNaN(value) || (EmptyCodes.TryGetValue(column, out float code) && value == code);

    /// <summary>One of these rows with some values blanked: a category gets a code that none has, and all else is missing.</summary>
    public float[] Blanked(int row, IEnumerable<int> columns)
    {
        const float NoCode = -1.5f;
        float[] query = Values[row].ToArray();
        foreach (int column in columns)
        {
            query[column] = Categorical[column] && VectorsOf(column) is null ? NoCode : float.NaN;
        }

        return query;
    }

    public override void Write(ModelWriter writer)
    {
        writer.Array<double>(Outcomes.Values);
        writer.Array<double>(Outcomes.Weights);
        writer.Array<float>(Values.Values);
        writer.Array<int>(Outcomes.Groups);
        writer.List(Vectors, own => own.Write(writer));
        writer.List(Times, time => time.Write(writer));
    }
}

/// <summary>The rows that a model keeps, without any labels. Every kind of model saves them first.</summary>
/// <param name="Values">The feature values as given, NaN where missing.</param>
internal record StoredRows(RowMatrix<float> Values, bool[] Categorical)
{
    /// <summary>The features that are vectors, in the order of their columns. They count as categorical too.</summary>
    public VectorColumn[] Vectors { get; init; } = [];

    public int Count => Values.Rows;

    public static StoredRows Read(ModelReader reader, bool[] categorical) =>
        new(ReadValues(reader, reader.Int("training rows", 1), categorical.Length), categorical);

    public VectorColumn? VectorsOf(int column) => Array.Find(Vectors, own => own.Column == column);

    public virtual void Write(ModelWriter writer)
    {
        writer.Int(Count);
        writer.Array<float>(Values.Values);
    }

    protected static RowMatrix<float> ReadValues(ModelReader reader, int rows, int columns)
    {
        float[] values = reader.Array<float>("training rows", (long)rows * columns);
        ModelReader.Require(!values.Any(float.IsInfinity), "training rows");
        return new RowMatrix<float>(rows, columns, values);
    }
}
