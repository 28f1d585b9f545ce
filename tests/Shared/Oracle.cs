using System.Diagnostics;
using System.Text.Json;

namespace ChoquetML.Testing;

/// <summary>Asks the reference implementation, in NumPy and scikit-learn, through oracle.py.</summary>
internal static class Oracle
{
    private const string Python = "/usr/bin/python3";

    public static string? SkipReason { get; } =
        ReferenceData.SkipReason
        ?? (Directory.Exists("/usr/lib/python3/dist-packages/sklearn") ? null : "Needs Debian's python3-sklearn.");

    public static double[][] Ask(string question, object arguments)
    {
        string script = Path.Combine(ReferenceData.RepositoryRoot, "tests", "Shared", "oracle.py");
        using var python = Process.Start(
            new ProcessStartInfo(Python, ["-B", script, Path.Combine(ReferenceData.Root, "reference"), question])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        python.StandardInput.Write(JsonSerializer.Serialize(arguments));
        python.StandardInput.Close();
        return JsonSerializer.Deserialize<double[][]>(python.StandardOutput.ReadToEnd())!;
    }
}

/// <summary>A theory that is skipped, visibly, without the reference implementation.</summary>
internal sealed class OracleTheoryAttribute : TheoryAttribute
{
    public OracleTheoryAttribute() => Skip = Oracle.SkipReason;
}
