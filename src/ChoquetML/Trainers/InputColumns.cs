using Microsoft.ML;
using Microsoft.ML.Data;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace ChoquetML;

/// <summary>The columns that a trainer reads. A wrong one gets an error that names it and the transform that mends it.</summary>
internal sealed record InputColumns(string Label, string Features, string? Weight, string? Group, bool IsRegression)
{
    private delegate Found? Finder(string name);

    public static void RequireFeatures(DataViewSchema schema, string name, int slotCount)
    {
        RequireFeatures(FinderOf(schema), name);
        int size = ((VectorDataViewType)schema[name].Type).Size;
        if (size != slotCount)
        {
            throw Mismatch(
                Text.Of(
                    $"The feature column '{name}' has {size} slots, but the model was trained on {slotCount}. Apply the same transforms as in training."
                )
            );
        }
    }

    public void Require(DataViewSchema schema) => Require(FinderOf(schema));

    public void Require(SchemaShape schema) =>
        Require(name =>
            schema
                .Where(column => column.Name == name)
                .Select(column => new Found(column.Kind, column.ItemType.RawType, column.IsKey))
                .LastOrDefault()
        );

    // Stock trainers throw this type for a schema mismatch.
    public static ArgumentOutOfRangeException Mismatch(string message) => new(null, message);

    private static Finder FinderOf(DataViewSchema schema) =>
        name =>
            schema.GetColumnOrNull(name)?.Type switch
            {
                null => null,
                VectorDataViewType vector => new Found(
                    vector.IsKnownSize ? VectorKind.Vector : VectorKind.VariableVector,
                    vector.ItemType.RawType,
                    vector.ItemType is KeyDataViewType
                ),
                var scalar => new Found(VectorKind.Scalar, scalar.RawType, scalar is KeyDataViewType),
            };

    private static void RequireFeatures(Finder find, string name)
    {
        var column = find(name)
            ?? throw Mismatch(
                $"The feature column '{name}' was not found. Make it with Concatenate(\"{name}\", ...), or name another column."
            );
        string? fix = column switch
        {
            _ when column.IsKey || column.Item == typeof(ReadOnlyMemory<char>) => $"Encode it with OneHotEncoding(\"{name}\")",
            _ when column.Item != typeof(float) => $"Convert it with ConvertType(\"{name}\", outputKind: DataKind.Single)",
            { Kind: VectorKind.Scalar } => $"Make a vector of it with Concatenate(\"{name}\", \"{name}\")",
            { Kind: VectorKind.VariableVector } =>
                "Give it a size with [VectorType(size)] or a SchemaDefinition, or build it with Concatenate from fixed-size columns",
            _ => null,
        };
        if (fix is not null)
        {
            throw Mismatch($"The feature column '{name}' must be a fixed-size vector of Single, but it is {column}. {fix}.");
        }
    }

    private static void RequireSingle(Found column, string role, string name)
    {
        if (column.Kind != VectorKind.Scalar || column.Item != typeof(float))
        {
            throw Mismatch(
                $"The {role} column '{name}' must be one Single, but it is {column}. Convert it with ConvertType(\"{name}\", outputKind: DataKind.Single)."
            );
        }
    }

    private void Require(Finder find)
    {
        RequireFeatures(find, Features);
        var label = find(Label)
            ?? throw Mismatch($"The label column '{Label}' was not found. Name the right one in labelColumnName.");
        if (IsRegression)
        {
            RequireSingle(label, "label", Label);
        }
        else if (!label.IsKey || label.Kind != VectorKind.Scalar || label.Item != typeof(uint))
        {
            throw Mismatch(
                $"The label column '{Label}' must be one key of UInt32, but it is {label}. Put MapValueToKey(\"{Label}\") before the trainer."
            );
        }

        if (Weight is not null)
        {
            RequireSingle(
                find(Weight)
                    ?? throw Mismatch(
                        $"The weight column '{Weight}' was not found. Name the right one in exampleWeightColumnName."
                    ),
                "weight",
                Weight
            );
        }

        if (Group is not null)
        {
            var group = find(Group)
                ?? throw Mismatch($"The group column '{Group}' was not found. Name the right one in GroupColumnName.");
            if (group.Kind != VectorKind.Scalar)
            {
                throw Mismatch(
                    $"The group column '{Group}' must have one value in each row, but it is {group}. Name the column as it was before any encoding."
                );
            }
        }
    }

    private sealed record Found(VectorKind Kind, Type Item, bool IsKey)
    {
        public override string ToString() =>
            (
                Kind == VectorKind.Scalar ? "one "
                : Kind == VectorKind.Vector ? "a vector of "
                : "a variable-length vector of "
            )
            + (IsKey ? "key of " : "")
            + (Item == typeof(ReadOnlyMemory<char>) ? "Text" : Item.Name);
    }
}
