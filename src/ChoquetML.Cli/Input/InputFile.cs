namespace ChoquetML.Cli.Input;

/// <summary>Opens the files that a user names.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadDataException($"{path} is a folder. Name a file in it.");
        }

        try
        {
            // Sharing lets a file be read while a spreadsheet has it open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadDataException($"There is no file '{path}'. Check the name and the folder.", error);
        }
    }
}
