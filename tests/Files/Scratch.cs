namespace ChoquetML.Testing;

/// <summary>A base for tests that need a folder of their own.</summary>
public abstract class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("choquet-test-");

    protected string Folder => _folder.FullName;

    protected IEnumerable<string> FileNames => _folder.GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal);

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }
}
