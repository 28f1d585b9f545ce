namespace ChoquetML.Cli.Input.Formats;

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

    /// <summary>The separator as --separator takes it in a shell.</summary>
    public static string Word(char separator) =>
        separator switch
        {
            ',' => "comma",
            ';' => "semicolon",
            '\t' => "tab",
            Blanks => "space",
            _ => $"'{separator}'",
        };
}
