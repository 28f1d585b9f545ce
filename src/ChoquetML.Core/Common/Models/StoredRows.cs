namespace ChoquetML.Core.Common.Models;

/// <summary>The rows that a model keeps, without any labels. Every kind of model saves them first.</summary>
/// <param name="Values">The feature values as given, NaN where missing.</param>
/// <param name="Categorical">Whether each feature holds category codes.</param>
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
