using ChoquetML.Cli.Input;

namespace ChoquetML.Cli.Tests.Input;

public class HeaderTests
{
    private static readonly string Words = Files.Lines(30, i => $"{"PAN"[i % 3]},{"NP"[i % 2]},{(i % 5 == 0 ? "B" : "NB")}");
    private static readonly string Measurements = Files.Lines(30, i => $"{i}.5,{i % 7},{i % 4},{"ab"[i % 2]}");

    [Theory]
    [InlineData("", "column1,column2,column3")]
    [InlineData("risk,credit,outcome\n", "risk,credit,outcome")]
    [InlineData("Firms\nrisk,credit,outcome\n", "risk,credit,outcome")]
    public void ATableOfWordsHasAHeaderOnlyIfItsFirstRowIsUnlikeTheRest(string top, string names)
    {
        var (table, _) = Files.Load(top + Words);
        Assert.Equal((names, 30), (table.Names(), table.RowCount));
    }

    [Theory]
    [InlineData("400,410,420,class\n", "400,410,420,class")]
    [InlineData("# of legs,y,z,kind\n", "# of legs,y,z,kind")]
    [InlineData("2019,2020,2021,kind\n", "2019,2020,2021,kind")]
    [InlineData("1/22/20,1/23/20,1/24/20,kind\n", "1/22/20,1/23/20,1/24/20,kind")]
    [InlineData("#rooms,y,z,kind\n", "#rooms,y,z,kind")]
    [InlineData("% fat,y,z,kind\n", "% fat,y,z,kind")]
    [InlineData("//x,y,z,kind\n", "x,y,z,kind")]
    [InlineData("# made by me, today, at, noon\nx,y,z,kind\n", "x,y,z,kind")]
    [InlineData("0,1,2,3\n", "0,1,2,3")]
    [InlineData("x,x,,x_2\n", "x,x_3,column3,x_2")]
    [InlineData("Year,2024,,\nx,y,z,kind\n", "x,y,z,kind")]
    public void OddHeadersAreRecognised(string top, string names)
    {
        var (table, _) = Files.Load(top + Measurements);
        Assert.Equal((names, 30), (table.Names(), table.RowCount));
    }

    [Fact]
    public void PositionsAboveSmallWholeNumbersAreAHeader()
    {
        var (table, _) = Files.Load("0,1,2\n" + Files.Lines(30, i => $"{i * 7 % 5},{i % 3},{i % 2}"));
        Assert.Equal(("0,1,2", 30), (table.Names(), table.RowCount));
    }

    [Fact]
    public void AFirstRowThatCouldBeEitherIsAskedAbout()
    {
        string text =
            "Rome,kind\n"
            + Files.Lines(30, i => $"{(i < 10 ? $"town {(char)('a' + i)}" : "Paris")},{(i < 3 ? "xyz"[i] : "ab"[i % 2])}");
        Assert.Throws<BadDataException>(() => Files.Load(text)).Message.AssertMentions("line 1", "Rome", "--header");
        Assert.Equal(30, Files.Load(text, new ReadOptions { HasHeader = true }).Table.RowCount);
        Assert.Equal(31, Files.Load(text, new ReadOptions { HasHeader = false }).Table.RowCount);
    }

    [Theory]
    [InlineData("?,?,?,a\n")]
    [InlineData(",,,a\n")]
    [InlineData("x,y,z,kind\n,,,a\n")]
    [InlineData("1,,,\n")]
    [InlineData("1,2\n")]
    [InlineData("3,1,2,rare\n")]
    [InlineData("1,2,3,a\n")]
    [InlineData("5.1,3.5,4,rare\n")]
    public void AFirstRowWithGapsIsStillData(string top) => Assert.Equal(31, Files.Load(top + Measurements).Table.RowCount);

    [Theory]
    [InlineData("oops,1,2,a\n", "line 1")]
    [InlineData("x,y,z,kind\noops,1,2,a\n", "line 2")]
    public void AFaultyFirstRowIsNotMistakenForATitle(string top, string place) =>
        Assert.Throws<BadDataException>(() => Files.Load(top + Measurements)).Message.AssertMentions(place);

    [Fact]
    public void RowNamesFromRAreAnUnnamedFirstColumn()
    {
        var (table, _) = Files.Load("\"x\" \"kind\"\n" + Files.Lines(8, i => $"\"r{i}\" {i}.5 \"{"ab"[i % 2]}\""));
        Assert.Equal(("x,kind", 8), (table.Names(), table.RowCount));
    }

    [Fact]
    public void EmptyCellsBetweenRowsAreReportedButNotThoseAroundTheTable()
    {
        Files.Load("x,class\n1,a\n,\n2,b\n").Notices.AssertMentions("line 3", "no row number");
        Assert.DoesNotContain("no row number", Files.Load(",\nx,class\n1,a\n2,b\n,\n").Notices, StringComparison.Ordinal);
    }

    [Fact]
    public void TotalIsDataWhereItIsAValue() =>
        Assert.Equal(4, Files.Load("loss,x,class\nTotal,1,a\npart,2,b\npart,3,b\nTotal,4,a\n").Table.RowCount);
}
