namespace ChoquetML.Cli.Reports.Files;

/// <summary>Says why something cannot be written, and what to do.</summary>
internal static class WriteFailure
{
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsSharingViolation = unchecked((int)0x80070020);
    private const int WindowsLockViolation = unchecked((int)0x80070021);

    // .NET reports a file that outgrows its file system's limit as an argument out of range.
    public static bool Is(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <param name="subject">What was being written, as a sentence names it.</param>
    /// <param name="error">The failure.</param>
    public static BadDataException Explain(string subject, Exception error)
    {
        string reason = error switch
        {
            DirectoryNotFoundException => "its folder does not exist. Create it, or choose another.",
            FileNotFoundException => "no file can be made there. Choose another place.",
            UnauthorizedAccessException => "you may not write there. Change the permissions, or choose another place.",
            ArgumentOutOfRangeException => "it is larger than a file may be there. Choose another place.",
            { HResult: Unix.NoSpace or WindowsDiskFull } => "the disk is full. Free some space, or choose another place.",
            { HResult: WindowsSharingViolation or WindowsLockViolation } =>
                "another program, such as Excel, has it open. Close it there, or choose another name.",
            { HResult: Unix.BrokenPipe } => "the program that was reading it stopped before the end.",
            _ => $"{error.Message.TrimEnd('.')}. Choose another place.",
        };
        return new BadDataException($"{subject} cannot be written: {reason}", error);
    }
}
