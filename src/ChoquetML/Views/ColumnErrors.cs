using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace ChoquetML.Views;

/// <summary>Errors that name a wrong column and the step that mends it.</summary>
internal static class ColumnErrors
{
    // Stock trainers throw this type for a schema mismatch.
    public static ArgumentOutOfRangeException Mismatch(string message) => new(null, message);

    /// <summary>Throws if the column needs a fix.</summary>
    public static void Require(ColumnKind column, string role, string name, string expected, string? fix)
    {
        if (fix is not null)
        {
            throw Mismatch($"The {role} column '{name}' must {expected}, but it is {column}. {fix}.");
        }
    }

    public static void RequireSingle(ColumnKind column, string role, string name)
    {
        string? fix = column switch
        {
            { IsScalar: false } => "Name a column with one value in each row, as it was before any encoding",
            { IsKey: true } =>
                $"Drop MapValueToKey(\"{name}\"), which is for classes, and give the numbers themselves{(role == "label" ? ", or give FeaturizeTable LabelKind.Number" : "")}",
            _ when column.Holds<float>() => null,
            _ => $"Convert it with ConvertType(\"{name}\", outputKind: DataKind.Single)",
        };
        Require(column, role, name, "be one Single", fix);
    }

    public static void RequireFeatures(ColumnKind? column, string name)
    {
        if (column is null)
        {
            throw Mismatch(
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
        Require(column, "feature", name, "be a fixed-size vector of Single", fix);
    }

    public static void RequireFeatures(DataViewSchema schema, string name, int slotCount)
    {
        RequireFeatures(ColumnKind.Find(schema, name), name);
        int size = schema[name].SlotCount();
        if (size != slotCount)
        {
            throw Mismatch(
                $"The feature column '{name}' has {size} slots, but the model was trained on {slotCount}. Apply the same transforms as in training."
            );
        }
    }
}
