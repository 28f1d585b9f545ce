namespace ChoquetML.Cli.Reports;

/// <summary>The colours of lines, in pages and in pictures.</summary>
internal static class Palette
{
    public const string Blue = "#1f66b3";
    public const string Orange = "#d1602a";

    /// <summary>Colours that colour-blind readers can tell apart too.</summary>
    public static readonly string[] Lines = [Orange, "#e0a100", "#009e73", Blue, "#cc79a7", "#56b4e9", "#555555"];
}
