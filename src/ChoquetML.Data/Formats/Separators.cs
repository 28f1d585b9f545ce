namespace ChoquetML.Data.Formats;

/// <summary>The characters between cells.</summary>
internal static class Separators
{
    /// <summary>Stands for runs of spaces and tabs.</summary>
    public const char Blanks = ' ';

    public static string Describe(char separator) =>
        separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            Blanks => "runs of spaces or tabs",
            _ => $"'{separator}' between cells",
        };
}
