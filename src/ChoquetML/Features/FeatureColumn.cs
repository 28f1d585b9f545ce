using ChoquetML.Views;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace ChoquetML.Features;

/// <summary>Checks the feature column, for fitting and for scoring.</summary>
internal static class FeatureColumn
{
    public static void Require(ColumnKind? column, string name)
    {
        if (column is null)
        {
            throw ColumnErrors.Mismatch(
                $"The feature column '{name}' was not found. Make it with Concatenate(\"{name}\", ...), or name another column."
            );
        }

        string? fix = column switch
        {
            _ when column.IsKey || column.Holds<ReadOnlyMemory<char>>() => $"Encode it with OneHotEncoding(\"{name}\")",
            _ when !column.Holds<float>() => $"Convert it with ConvertType(\"{name}\", outputKind: DataKind.Single)",
            { Vector: VectorKind.Scalar } => $"Make a vector of it with Concatenate(\"{name}\", \"{name}\")",
            { Vector: VectorKind.VariableVector } =>
                "Give it a size with [VectorType(size)] or a SchemaDefinition, or build it with Concatenate from fixed-size columns",
            _ => null,
        };
        if (fix is not null)
        {
            throw ColumnErrors.Mismatch(
                $"The feature column '{name}' must be a fixed-size vector of Single, but it is {column}. {fix}."
            );
        }
    }

    public static void Require(DataViewSchema schema, string name, int slotCount)
    {
        Require(ColumnKind.Find(schema, name), name);
        int size = ((VectorDataViewType)schema[name].Type).Size;
        if (size != slotCount)
        {
            throw ColumnErrors.Mismatch(
                Text.Of(
                    $"The feature column '{name}' has {size} slots, but the model was trained on {slotCount}. Apply the same transforms as in training."
                )
            );
        }
    }

    public static void RequireLength(int length, DataViewRow row, DataViewSchema.Column column)
    {
        int size = ((VectorDataViewType)column.Type).Size;
        if (length != size)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"Row {row.Position} (counted from 0) has {length} values in '{column.Name}', but the column has {size} slots. Give every row that many."
                )
            );
        }
    }
}
