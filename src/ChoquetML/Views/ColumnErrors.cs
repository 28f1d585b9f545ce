namespace ChoquetML.Views;

/// <summary>Errors that name a wrong column and the step that mends it.</summary>
internal static class ColumnErrors
{
    // Stock trainers throw this type for a schema mismatch.
    public static ArgumentOutOfRangeException Mismatch(string message) => new(null, message);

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
        if (fix is not null)
        {
            throw Mismatch($"The {role} column '{name}' must be one Single, but it is {column}. {fix}.");
        }
    }
}
