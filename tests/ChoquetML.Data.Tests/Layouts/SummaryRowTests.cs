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
    [InlineData("Max,4,11.5\n", 13)]
    [InlineData("Total,3,9.5\n", 13)]
    [InlineData("Total Sports,3,9.5\nSubtotal,2,4\n", 14)]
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
        rows.Notices.AssertMentions("lines 902, 1803, 1804");
    }

    [Theory]
    [InlineData("firm,x\nEsso,2\nAral,3\nAral,4\nTotal,3\n", 4)]
    [InlineData("firm,x\nEsso,2\nAral,3\nTotal,5\nEsso,1\n", 4)]
    [InlineData("who,cats,dogs\nAl,1,0\nBo,1,1\nCi,2,1\nDu,4,2\n", 4)]
    [InlineData("surgery,age\nBiopsy,41\nSubtotal colectomy,63\nTotal colectomy,58\nSubtotal colectomy,\n", 4)]
    public void AWordOrASmallSumProvesNothing(string text, int count) => Assert.Equal(count, Read.Of(text).Cells.Length);

    [Fact]
    public void ALineBreakInACellIsNoGapAboveTheNextRow()
    {
        string full = Files.Lines(12, i => $"p{i},Fine.,{i},{i + 1},Seen from above");
        Assert.Equal(
            15,
            Read.Of($"item,about,a,b,view\n{full}q,\"One.\nTwo.\",1,2,x\nr,,,,Seen from the left\ns,,,,\n").Cells.Length
        );
    }

    [Fact]
    public void GroupsWithAmountsLoseTheirSubtotals() =>
        Assert.Equal(
            "North|$1,200 / North|$300 / South|$40 / South|$85",
            Read.Of(
                "area;sales\nNorth;$1,200\nNorth;$300\nNorth total;$1,500\nSouth;$40\nSouth;$85\nSouth total;$125\nGrand total;$1,625\n"
            ).Text
        );

    [Theory]
    [InlineData("Total,30,72\n", 13)]
    [InlineData("\nSource: our own count,,\n", 13)]
    [InlineData(",,\ns12,1,1\n,,\n", 15)]
    [InlineData("#7,2\n# a remark\n", 13)]
    public void AFileToPredictKeepsEveryRecord(string last, int count) =>
        Assert.Equal(count, Read.Of(Shops + last, new() { KeepEveryRow = true }).Cells.Length);

    [Theory]
    [InlineData("Total,,16", "may be a total")]
    [InlineData(",,", "empty")]
    [InlineData(",,-", "empty")]
    public void ARecordThatMayBeNoneIsNamed(string row, string doubt) =>
        Read.Of($"{Shops}{row}\n", new() { KeepEveryRow = true }).Notices.AssertMentions("warning", "line 14", doubt);

    [Theory]
    [InlineData("x,y\nnone,few\n1,2\n3,4\n5,6\n", "none|few / 1|2 / 3|4 / 5|6")]
    [InlineData("x\n1\n\n2\n\n", "1 /  / 2")]
    [InlineData("x,y\n,\n1,2\n", "| / 1|2")]
    [InlineData("Rome,,\nOslo,1,2\nBern,3,4\nRiga,5,6\n", "Rome|| / Oslo|1|2 / Bern|3|4 / Riga|5|6")]
    public void AFileToPredictKeepsItsFirstAndEmptyRecords(string text, string cells) =>
        Assert.Equal(cells, Read.Of(text, new() { KeepEveryRow = true }).Text);
}
