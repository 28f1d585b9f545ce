using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ChoquetML.ArchitectureTests;

/// <summary>One file's use of something that another file of the project declares. Paths start at the project.</summary>
internal sealed record Use(string From, string To, string Name)
{
    public override string ToString() => $"{From} uses {Name} of {To}";
}

/// <summary>A project as the compiler binds it. Compiled code would not do: it has no trace of constants and folders.</summary>
internal sealed class SourceProject
{
    private static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Net.Http",
        "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly PortableExecutableReference[] Assemblies =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly CSharpCompilation _compilation;

    public SourceProject(string assemblyName, IEnumerable<(string Path, string Code)> files, IEnumerable<string> usings)
    {
        var options = new CSharpParseOptions(LanguageVersion.Preview, preprocessorSymbols: ["DEBUG"]);
        Files = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Code, options, file.Path))];
        string globalUsings = string.Concat(ImplicitUsings.Concat(usings).Select(name => $"global using {name};"));
        var references = Assemblies.Where(assembly => Path.GetFileNameWithoutExtension(assembly.FilePath) != assemblyName);
        _compilation = CSharpCompilation.Create(
            assemblyName,
            [.. Files, CSharpSyntaxTree.ParseText(globalUsings, options)],
            references
        );
        Uses = [.. Files.SelectMany(UsesIn).Distinct()];
    }

    public SyntaxTree[] Files { get; }

    public Use[] Uses { get; }

    public static SourceProject Load(string name)
    {
        string folder = Path.Combine(ReferenceData.RepositoryRoot, "src", name);
        var project = XDocument.Load(Path.Combine(folder, $"{name}.csproj"));
        var files = Directory
            .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .Order(StringComparer.Ordinal)
            .Select(path => (path, File.ReadAllText(Path.Combine(folder, path))));
        return new SourceProject(
            project.Descendants("AssemblyName").SingleOrDefault()?.Value ?? name,
            files,
            project.Descendants("Using").SelectMany(element => element.Attribute("Include")!.Value.Split(';'))
        );
    }

    /// <summary>The types that a file declares, without the nested ones.</summary>
    public IEnumerable<INamedTypeSymbol> TypesOf(SyntaxTree file) =>
        file.GetRoot()
            .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .Where(node => node is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax)
            .Select(node => (INamedTypeSymbol)_compilation.GetSemanticModel(file).GetDeclaredSymbol(node)!);

    private IEnumerable<Use> UsesIn(SyntaxTree file)
    {
        var model = _compilation.GetSemanticModel(file, ignoreAccessibility: true);
        var uses =
            from node in file.GetRoot().DescendantNodes()
            where node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax
            let found = model.GetSymbolInfo(node)
            from symbol in found.Symbol is null ? found.CandidateSymbols : [found.Symbol]
            where symbol is not INamespaceSymbol
            from location in symbol.Locations
            where location.SourceTree is not null && location.SourceTree != file
            select new Use(
                file.FilePath,
                location.SourceTree!.FilePath,
                (symbol as ITypeSymbol ?? symbol.ContainingType)?.Name ?? symbol.Name
            );
        return uses;
    }
}
