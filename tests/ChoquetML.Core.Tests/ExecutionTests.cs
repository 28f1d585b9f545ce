namespace ChoquetML.CoreTests;

public class ExecutionTests
{
    [Fact]
    public void CommitsComeInOrderOnAnyNumberOfThreads()
    {
        var committed = new List<int>();
        new Execution { Threads = 5 }.For(
            200,
            () => new Random(1),
            (random, _) => Thread.SpinWait(random.Next(5000)),
            (_, item) => committed.Add(item)
        );
        Assert.Equal(Enumerable.Range(0, 200), committed);
    }

    [Fact]
    public void AFailureReleasesWaitingThreadsAndKeepsItsType() =>
        Assert.Throws<FormatException>(() =>
            new Execution { Threads = 4 }.For(
                100,
                () => 0,
                (_, item) => _ = item == 3 ? throw new FormatException() : item,
                (_, _) => { }
            )
        );
}
