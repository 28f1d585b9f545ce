namespace ChoquetML.Data.Tests.Layouts;

public class SummaryRowTests
{
    // Staff add up to 30 with a mean of 2.5, and sales to 72 with a mean of 6.
    private static readonly string Shops = "shop,staff,sales\n" + Files.Lines(12, i => $"s{i},{(i % 4) + 1},{i}.5");

    [Theory]
    [InlineData("Average,2.5,6\n")]
    [InlineData("MEAN:,,6.1\n")]
    [InlineData("Total (12 shops),30,72\n")]
    [InlineData("Mittelwert,2.5,6.0\n")]
    [InlineData("Average per shop,2.5,6\n")]
    [InlineData("Max,4,11.5\n")]
    [InlineData("Whole chain,30,72\n")]
    [InlineData(",30,72\n")]
    [InlineData("\nMin,1,0.5\nMax,4,11.5\nStd dev,1.2,3.6\nTotal,30,72\nSource: our own count\n")]
    public void ASummaryIsSkippedWithAWarning(string footer)
    {
        var rows = Read.Of(Shops + footer);
        Assert.Equal(12, rows.Cells.Length);
        rows.Notices.AssertMentions("warning", "summary");
    }

    [Theory]
    [InlineData("Max,2,7.5\n", 13)]
    [InlineData("Mean Girls,3,2.5\n", 13)]
    [InlineData("Big shop,30,71\n", 13)]
    [InlineData("Average,2,3\ns12,1,1\n", 14)]
    [InlineData("Average,2,3\nAverage,2.5,6\n", 14)]
    public void ARowThatOnlySoundsLikeOneIsData(string last, int count) =>
        Assert.Equal(count, Read.Of(Shops + last).Cells.Length);

    [Fact]
    public void AverageIsARatingInAShortTable() => Assert.Equal(3, Read.Of("rating,x\nGood,1\nPoor,2\nAverage,7\n").Cells.Length);

    [Fact]
    public void ALongTableLosesItsSubtotalsAndItsAverage()
    {
        string part = Files.Lines(900, i => $"s{i % 9},{i}") + "Subtotal,404550\n";
        var rows = Read.Of($"shop,sales\n{part}{part}Average,449.5\n");
        Assert.Equal(1800, rows.Cells.Length);
        rows.Notices.AssertMentions("lines 902, 1803", "'Average'");
    }
}
