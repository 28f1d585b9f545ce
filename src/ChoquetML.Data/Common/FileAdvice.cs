namespace ChoquetML.Data.Common;

/// <summary>The members of <see cref="TableOptions"/> that sentences about a file name.</summary>
internal static class FileAdvice
{
    public static string Encoding => OptionAdvice.Mark(nameof(TableOptions.Encoding), []);

    public static string SkipLines => OptionAdvice.Mark(nameof(TableOptions.SkipLines), []);

    public static string Sheet => OptionAdvice.Mark(nameof(TableOptions.Sheet), []);

    public static string Separator(char? separator = null) => OptionAdvice.Mark(nameof(TableOptions.Separator), [separator]);

    public static string Quoting(Quoting quoting) => OptionAdvice.Mark(nameof(TableOptions.Quoting), [quoting]);

    public static string HasHeader(bool? hasHeader = null) => OptionAdvice.Mark(nameof(TableOptions.HasHeader), [hasHeader]);
}
