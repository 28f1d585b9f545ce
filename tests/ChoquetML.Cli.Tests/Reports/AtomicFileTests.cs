using ChoquetML.Cli.Reports;

namespace ChoquetML.Cli.Tests.Reports;

public class AtomicFileTests : Scratch
{
    [Fact]
    public void AFinishedFileReplacesTheOldOne()
    {
        AtomicFile.Write(Write("out", "old"), stream => stream.Write("new"u8), CancellationToken.None);
        Assert.Equal("new", File.ReadAllText(PathOf("out")));
        Assert.Equal(["out"], FileNames);
    }

    [Fact]
    public void AnInterruptedWriteLeavesTheOldFileAndNothingElse()
    {
        Assert.Throws<OperationCanceledException>(() =>
            AtomicFile.Write(Write("out", "old"), stream => stream.Write("new"u8), new CancellationToken(canceled: true))
        );
        Assert.Equal("old", File.ReadAllText(PathOf("out")));
        Assert.Equal(["out"], FileNames);
    }

    [Fact]
    public void AnInputIsNeverTheOutput() =>
        Assert
            .Throws<BadUsageException>(() =>
                AtomicFile.Check(Path.Combine(Folder, ".", "data.csv"), "--output", Write("data.csv", "x"))
            )
            .Message.AssertMentions("--output", "reads");

    [Fact]
    public void AMissingFolderIsFoundBeforeTheWork() =>
        Assert
            .Throws<BadDataException>(() => AtomicFile.Check(PathOf("absent/out"), "--model"))
            .Message.AssertMentions("folder does not exist");
}
