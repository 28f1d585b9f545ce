using System.Diagnostics;

namespace ChoquetML.Benchmarks;

internal static class Processes
{
    /// <summary>The installed tool, which <c>CHOQUETML_TOOL</c> names; null without one.</summary>
    public static string? Tool => Environment.GetEnvironmentVariable("CHOQUETML_TOOL");

    /// <summary>Gives what a program prints.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {errors.Result}");
    }
}
