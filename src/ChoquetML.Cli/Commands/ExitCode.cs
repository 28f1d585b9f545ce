namespace ChoquetML.Cli.Commands;

internal static class ExitCode
{
    public const int Success = 0;
    public const int BadData = 1;
    public const int BadUsage = 2;
    public const int Defect = 70;
    public const int Interrupted = 130;
}
