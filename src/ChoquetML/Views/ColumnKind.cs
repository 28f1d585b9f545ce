using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace ChoquetML.Views;

/// <summary>What a column holds, as far as that is known both before a fit and in the data.</summary>
internal sealed record ColumnKind(VectorKind Vector, DataViewType ItemType, bool IsKey)
{
    public bool IsScalar => Vector == VectorKind.Scalar;

    public static ColumnKind Of(DataViewType type)
    {
        var item = type is VectorDataViewType vector ? vector.ItemType : type;
        var kind = type switch
        {
            VectorDataViewType { IsKnownSize: true } => VectorKind.Vector,
            VectorDataViewType => VectorKind.VariableVector,
            _ => VectorKind.Scalar,
        };
        return new ColumnKind(kind, item, item is KeyDataViewType);
    }

    public static ColumnKind? Find(DataViewSchema schema, string name) =>
        schema.GetColumnOrNull(name) is { } column ? Of(column.Type) : null;

    public static ColumnKind? Find(SchemaShape schema, string name) =>
        schema
            .Where(column => column.Name == name)
            .Select(column => new ColumnKind(column.Kind, column.ItemType, column.IsKey))
            .LastOrDefault();

    public bool Holds<T>() => ItemType.RawType == typeof(T);

    public override string ToString()
    {
        string amount = Vector switch
        {
            VectorKind.Scalar => "one",
            VectorKind.Vector => "a vector of",
            _ => "a variable-length vector of",
        };
        return $"{amount} {(IsKey ? "key of " : "")}{(Holds<ReadOnlyMemory<char>>() ? "Text" : ItemType.RawType.Name)}";
    }
}

/// <summary>Works with the type of a column, which is known only at run time.</summary>
internal static class ColumnTypes
{
    /// <summary>The same static generic method, with the type's raw type for its type argument.</summary>
    public static TMethod Bind<TMethod>(this DataViewType type, TMethod method)
        where TMethod : Delegate =>
        method.Method.GetGenericMethodDefinition().MakeGenericMethod(type.RawType).CreateDelegate<TMethod>();

    public static int SlotCount(this DataViewSchema.Column vector) => ((VectorDataViewType)vector.Type).Size;

    /// <summary>Whether a column is a vector of floats that is short enough to be part of another.</summary>
    public static bool CanLieIn(this DataViewSchema.Column column, DataViewSchema.Column other) =>
        column.Type is VectorDataViewType { IsKnownSize: true } vector
        && vector.ItemType == NumberDataViewType.Single
        && vector.Size <= other.SlotCount();
}
