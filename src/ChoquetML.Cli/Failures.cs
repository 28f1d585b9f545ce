namespace ChoquetML.Cli;

/// <summary>A file that cannot be used. The message names the cause and the fix; the exit code is 1.</summary>
internal sealed class BadDataException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A command line that cannot be followed. The exit code is 2.</summary>
internal sealed class BadUsageException(string message) : Exception(message);
