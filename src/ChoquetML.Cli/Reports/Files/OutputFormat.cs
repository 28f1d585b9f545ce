namespace ChoquetML.Cli.Reports.Files;

/// <summary>A format that the tool writes, and its extensions, the usual one first. A file's name never chooses it.</summary>
internal sealed record OutputFormat(string Name, params string[] Extensions)
{
    // An extension that promises nothing, such as .txt or .out, misleads nobody.
    private static readonly string[] TellingExtensions = (
        ".csv .tsv .tab .json .jsonl .ndjson .xml .yaml .yml .xlsx .xlsm .xlsb .xls .ods .parquet .feather .arrow .arff .libsvm "
        + ".db .sqlite .zip .gz .bz2 .xz .zst .html .htm .md .pdf .docx .png .jpg .jpeg .gif .svg .webp"
    ).Split(' ');

    public static OutputFormat Csv { get; } = new("CSV", ".csv");
    public static OutputFormat Json { get; } = new("JSON", ".json");
    public static OutputFormat Html { get; } = new("HTML", ".html", ".htm");
    public static OutputFormat Png { get; } = new("PNG", ".png");
    public static OutputFormat Onnx { get; } = new("ONNX", ".onnx");

    public void Save(INotices notices, string path, byte[] content, CancellationToken cancellation)
    {
        NoteIfMisnamed(notices, path);
        OutputFile.Write(path, stream => stream.Write(content), cancellation);
        notices.Note($"wrote {path}.");
    }

    public void NoteIfMisnamed(INotices notices, string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        string otherFix =
            this == Csv && Json.Extensions.Contains(extension) ? ", or pass --format json"
            : this == Json && Csv.Extensions.Contains(extension) ? ", or leave out --format json"
            : "";
        if (TellingExtensions.Except(Extensions).Contains(extension))
        {
            notices.Note(
                $"{path} is written as {Name}, though its name ends in {extension}. End it in {Extensions[0]}{otherFix}."
            );
        }
    }
}
