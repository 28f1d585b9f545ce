using System.Reflection;

namespace ChoquetML.Views;

/// <summary>Holds one input column's values for the rows of a block.</summary>
internal abstract class ColumnBuffer(int column)
{
    public int Column => column;

    public static ColumnBuffer Create(DataViewRow input, DataViewSchema.Column column, int capacity)
    {
        var (factory, type) = column.Type is VectorDataViewType vector
            ? (nameof(OfVectors), vector.ItemType.RawType)
            : (nameof(OfScalars), column.Type.RawType);
        return typeof(ColumnBuffer)
            .GetMethod(factory, BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type)
            .CreateDelegate<Func<DataViewRow, DataViewSchema.Column, int, ColumnBuffer>>()(input, column, capacity);
    }

    public abstract void Capture(int row);

    public abstract Delegate Getter(Func<int> currentRow);

    private static ColumnBuffer<T> OfScalars<T>(DataViewRow input, DataViewSchema.Column column, int capacity) =>
        new(column.Index, input.GetGetter<T>(column), capacity);

    private static VectorBuffer<T> OfVectors<T>(DataViewRow input, DataViewSchema.Column column, int capacity) =>
        new(column.Index, input.GetGetter<VBuffer<T>>(column), capacity);

    /// <summary>A consumer owns the vector that it is given, so it gets a copy.</summary>
    private sealed class VectorBuffer<T>(int column, ValueGetter<VBuffer<T>> getter, int capacity) : ColumnBuffer(column)
    {
        private readonly VBuffer<T>[] _values = new VBuffer<T>[capacity];

        public override void Capture(int row) => getter(ref _values[row]);

        public override Delegate Getter(Func<int> currentRow) =>
            new ValueGetter<VBuffer<T>>((ref value) => _values[currentRow()].CopyTo(ref value));
    }
}

internal sealed class ColumnBuffer<T>(int column, ValueGetter<T> getter, int capacity) : ColumnBuffer(column)
{
    private readonly T[] _values = new T[capacity];

    public override void Capture(int row)
    {
        // A getter may reuse or dispose the object that it is handed, and a consumer may still hold the old one.
        _values[row] = default!;
        getter(ref _values[row]);
    }

    public override Delegate Getter(Func<int> currentRow) => new ValueGetter<T>((ref value) => value = _values[currentRow()]);
}
