using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;

namespace ChoquetML.ArchitectureTests;

/// <summary>The folders of each source project are layers, in the order that docs/development.md draws.</summary>
public class LayerTests
{
    private static readonly ConcurrentDictionary<string, SourceProject> Loaded = new();

    public static TheoryData<string> Projects =>
        [
            .. Directory
                .GetDirectories(Path.Combine(ReferenceData.RepositoryRoot, "src"))
                .Select(folder => Path.GetFileName(folder)),
        ];

    [Theory]
    [MemberData(nameof(Projects))]
    public void TheManualPlacesEveryFolder(string name) =>
        Assert.Equal(
            Project(name).Files.Select(file => Layers.FolderOf(file.FilePath, OrderOf(name))).OfType<string>().Distinct().Order(),
            OrderOf(name).Order()
        );

    [Theory]
    [MemberData(nameof(Projects))]
    public void FoldersUseOnlyThoseBelowThem(string name)
    {
        Assert.NotEmpty(Layers.Upward(Project(name).Uses, [.. Enumerable.Reverse(OrderOf(name))]));
        AssertNone(Layers.Upward(Project(name).Uses, OrderOf(name)));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void NoFolderIsPartOfACircle(string name) => AssertNone(Layers.InCircles(Project(name).Uses));

    /// <summary>A file with a public type keeps the public namespace, and the runtime finds one attribute by its full name.</summary>
    [Theory]
    [MemberData(nameof(Projects))]
    public void InternalTypesHaveTheirFoldersNamespace(string name) =>
        AssertNone(
            from file in Project(name).Files
            let types = Project(name).TypesOf(file)
            where types.All(type => type.DeclaredAccessibility != Accessibility.Public)
            let expected = string.Join('.', [name, .. file.FilePath.Split('/')[..^1]])
            from type in types
            let actual = type.ContainingNamespace.ToString()
            where actual != expected && !actual.StartsWith("System.", StringComparison.Ordinal)
            select $"{file.FilePath}: {type.Name} belongs in {expected}"
        );

    [Fact]
    public void NoTwoTypesShareAName() =>
        AssertNone(
            from name in Directory.GetDirectories(Path.Combine(ReferenceData.RepositoryRoot, "src")).Select(Path.GetFileName)
            from file in Project(name).Files
            from type in Project(name).TypesOf(file)
            group $"{name}/{type.Locations[0].SourceTree!.FilePath}" by type.MetadataName into files
            where files.Distinct().Count() > 1
            select $"{files.Key} is in {string.Join(" and ", files.Distinct())}"
        );

    [Theory]
    [InlineData("Upper? _field;")]
    [InlineData("object Body() { return new Upper(); }")]
    [InlineData("int Constant() => Upper.Size;")]
    [InlineData("Func<object> Lambda() => () => new List<Upper>();")]
    [InlineData("int Extension() => 1.Twice();")]
    public void AUseOfAHigherLayerIsFound(string member)
    {
        const string Higher = """
            namespace One;
            public class Upper : Lower { public const int Size = 1; }
            public static class Extensions { public static int Twice(this int x) => 2 * x; }
            """;
        Use[] UsesWith(string code) =>
            new SourceProject(
                "Sample",
                [("Top/High/Upper.cs", Higher), ("Top/Low/Lower.cs", $"namespace One; public class Lower {{ {code} }}")],
                []
            ).Uses;
        static Use[] AtTheTop(Use[] uses) =>
            [.. uses.Select(use => use with { From = use.From["Top/".Length..], To = use.To["Top/".Length..] })];

        Assert.Empty(Layers.InCircles(UsesWith("")));
        Assert.Empty(Layers.Upward(AtTheTop(UsesWith("")), ["High", "Low"]));
        Assert.Contains(Layers.InCircles(UsesWith(member)), use => use.From == "Top/Low/Lower.cs");
        Assert.Contains(Layers.Upward(AtTheTop(UsesWith(member)), ["High", "Low"]), use => use.From == "Low/Lower.cs");
    }

    private static SourceProject Project(string name) => Loaded.GetOrAdd(name, SourceProject.Load);

    /// <summary>The first cell of each row of the table under the project's heading.</summary>
    private static string[] OrderOf(string name) =>
        [
            .. File.ReadLines(Path.Combine(ReferenceData.RepositoryRoot, "docs", "development.md"))
                .SkipWhile(line => line != $"### {name}")
                .Skip(1)
                .TakeWhile(line => !line.StartsWith('#'))
                .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
                .Select(line => line.Split('`')[1]),
        ];

    private static void AssertNone<T>(IEnumerable<T> faults)
    {
        string report = string.Join(Environment.NewLine, faults);
        Assert.True(report.Length == 0, report);
    }
}
