namespace ChoquetML.Data.Common;

/// <summary>Opens a file that another program may have open too.</summary>
internal static class SharedFile
{
    public static FileStream Open(string path)
    {
        try
        {
            // Sharing lets a file be read while a spreadsheet has it open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new FileNotFoundException($"There is no file '{path}'. Check the name and the folder.", path);
        }
    }
}
