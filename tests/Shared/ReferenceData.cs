namespace ChoquetML.Testing;

/// <summary>Finds the repository and the optional folder of public data sets and oracle scripts.</summary>
internal static class ReferenceData
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    public static string Root { get; } =
        Environment.GetEnvironmentVariable("CHOQUETML_REFERENCE")
        ?? Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared"));

    public static string? SkipReason =>
        Directory.Exists(Path.Combine(Root, "datasets"))
            ? null
            : "Needs the reference data; set CHOQUETML_REFERENCE to its folder.";

    public static string Dataset(string relativePath) => Path.Combine(Root, "datasets", relativePath);

    public static string Case(string fileName) => Path.Combine(Root, "cases", fileName);

    public static string Example(string fileName) => Path.Combine(RepositoryRoot, "examples", "data", fileName);

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ChoquetML.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
