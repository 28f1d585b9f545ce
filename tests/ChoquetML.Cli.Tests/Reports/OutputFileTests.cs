using ChoquetML.Cli.Reports.Files;

namespace ChoquetML.Cli.Tests.Reports;

public class OutputFileTests : Scratch
{
    [Fact]
    public void AFinishedFileReplacesTheOldOne()
    {
        OutputFile.Write(Write("out", "old"), stream => stream.Write("new"u8), CancellationToken.None);
        Assert.Equal("new", File.ReadAllText(PathOf("out")));
        Assert.Equal(["out"], FileNames);
    }

    [Fact]
    public void AnInterruptedWriteLeavesTheOldFileAndNothingElse()
    {
        Assert.Throws<OperationCanceledException>(() =>
            OutputFile.Write(Write("out", "old"), stream => stream.Write("new"u8), new CancellationToken(canceled: true))
        );
        Assert.Equal("old", File.ReadAllText(PathOf("out")));
        Assert.Equal(["out"], FileNames);
    }

    [Fact]
    public void AnInputIsNeverTheOutput() =>
        Assert
            .Throws<BadUsageException>(() =>
                OutputFile.Check(Path.Combine(Folder, ".", "data.csv"), "--output", Write("data.csv", "x"))
            )
            .Message.AssertMentions("--output", "reads");

    [Fact]
    public void AFileThatIsHeldOpenIsRefusedWhereItCannotBeReplaced()
    {
        string path = Write("out.csv", "old");
        using (File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read))
        {
            var error = Record.Exception(() => OutputFile.Check(path, "--output"));
            Assert.Equal(OperatingSystem.IsWindows(), error is BadDataException);
        }

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["out.csv"], FileNames);
    }

    [Fact]
    public void AnEmptyFileIsReplacedAtomicallyToo()
    {
        Assert.Throws<OperationCanceledException>(() =>
            OutputFile.Write(Write("out", ""), stream => stream.Write("new"u8), new CancellationToken(canceled: true))
        );
        Assert.Equal("", File.ReadAllText(PathOf("out")));
    }

    [Fact]
    public void AMissingFolderIsFoundBeforeTheWork() =>
        Assert
            .Throws<BadDataException>(() => OutputFile.Check(PathOf("absent/out"), "--model"))
            .Message.AssertMentions("folder does not exist");
}
