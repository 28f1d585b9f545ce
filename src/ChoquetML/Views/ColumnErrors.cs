namespace ChoquetML.Views;

/// <summary>Errors that name a wrong column and the step that mends it.</summary>
internal static class ColumnErrors
{
    // Stock trainers throw this type for a schema mismatch.
    public static ArgumentOutOfRangeException Mismatch(string message) => new(null, message);

    public static void RequireSingle(ColumnKind column, string role, string name)
    {
        if (!column.IsScalar || !column.Holds<float>())
        {
            throw Mismatch(
                $"The {role} column '{name}' must be one Single, but it is {column}. Convert it with ConvertType(\"{name}\", outputKind: DataKind.Single)."
            );
        }
    }
}
