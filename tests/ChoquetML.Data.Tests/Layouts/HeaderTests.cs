namespace ChoquetML.Data.Tests.Layouts;

public class HeaderTests
{
    private static readonly string Words = Files.Lines(30, i => $"{"PAN"[i % 3]},{"NP"[i % 2]},{(i % 5 == 0 ? "B" : "NB")}");
    private static readonly string Measurements = Files.Lines(30, i => $"{i}.5,{i % 7},{i % 4},{"ab"[i % 2]}");

    [Theory]
    [InlineData("", null)]
    [InlineData("risk,credit,outcome\n", "risk|credit|outcome")]
    [InlineData("Firms\nrisk,credit,outcome\n", "risk|credit|outcome")]
    public void ATableOfWordsHasAHeaderOnlyIfItsFirstRowIsUnlikeTheRest(string top, string? names)
    {
        var rows = Read.Of(top + Words);
        Assert.Equal((names, 30), (rows.Names, rows.Cells.Length));
    }

    [Theory]
    [InlineData("400,410,420,class\n", "400|410|420|class")]
    [InlineData("# of legs,y,z,kind\n", "# of legs|y|z|kind")]
    [InlineData("2019,2020,2021,kind\n", "2019|2020|2021|kind")]
    [InlineData("1/22/20,1/23/20,1/24/20,kind\n", "1/22/20|1/23/20|1/24/20|kind")]
    [InlineData("#rooms,y,z,kind\n", "#rooms|y|z|kind")]
    [InlineData("% fat,y,z,kind\n", "% fat|y|z|kind")]
    [InlineData("//x,y,z,kind\n", "x|y|z|kind")]
    [InlineData("# made by me, today, at, noon\nx,y,z,kind\n", "x|y|z|kind")]
    [InlineData("0,1,2,3\n", "0|1|2|3")]
    [InlineData("x,x,,x_2\n", "x|x_3||x_2")]
    [InlineData("Year,2024,,\nx,y,z,kind\n", "x|y|z|kind")]
    public void OddHeadersAreRecognised(string top, string names)
    {
        var rows = Read.Of(top + Measurements);
        Assert.Equal((names, 30), (rows.Names, rows.Cells.Length));
    }

    [Theory]
    [InlineData("Id,Cycle?,Drink,Town\n,Response,Response,Open-Ended Response\n", "Id|Cycle?|Drink|Town")]
    [InlineData("Id,Cycle?,Drink,Town\n,to work,at noon,of birth\n", "Id|Cycle? - to work|Drink - at noon|Town - of birth")]
    [InlineData("Id,Habits,,Town\n,Cycle,Drink,\n", "Id|Habits - Cycle|Habits - Drink|Town")]
    [InlineData("Poll\n,Now,,Then\nId,Habit,Drink,Habit\n", "Id|Now - Habit|Now - Drink|Then - Habit")]
    [InlineData("Id,Q1,Q2,Q3\nYour id,Cycle?,Drink?,Town?\n\"{\"\"ImportId\"\":1}\",a,b,c\n", "Id|Q1|Q2|Q3")]
    public void TwoHeaderRowsAreJoined(string top, string names)
    {
        var rows = Read.Of(top + Files.Lines(24, i => $"{900 + i},{(i % 2 == 0 ? "Yes" : "No")},{"TCW"[i % 3]},{"NS"[i / 12]}"));
        Assert.Equal((names, 24), (rows.Names, rows.Cells.Length));
    }

    [Fact]
    public void BoxesToTickAndYearsTakeTheNameAboveThem()
    {
        string text =
            "Id,Drinks,,Sales,,Costs,\n,Tea,Milk,2019,2020,2019,2020\n"
            + Files.Lines(12, i => $"{i},{(i % 2 == 0 ? "Tea" : "")},{(i % 3 == 0 ? "Milk" : "")},1,2,3,{i}");
        var rows = Read.Of(text);
        Assert.Equal("Id|Drinks - Tea|Drinks - Milk|Sales - 2019|Sales - 2020|Costs - 2019|Costs - 2020", rows.Names);
        rows.Notices.AssertMentions("lines 1 and 2", "HasHeader = true");
    }

    [Theory]
    [InlineData(",N,B\n")]
    [InlineData("rare,,B\n")]
    [InlineData("rare,,\n")]
    [InlineData("rare,odd,new\n")]
    public void AnOddFirstAnswerIsNoSecondHeader(string first) =>
        Assert.Equal(31, Read.Of("risk,credit,class\n" + first + Words).Cells.Length);

    [Fact]
    public void PositionsAboveSmallWholeNumbersAreAHeader()
    {
        var rows = Read.Of("0,1,2\n" + Files.Lines(30, i => $"{i * 7 % 5},{i % 3},{i % 2}"));
        Assert.Equal(("0|1|2", 30), (rows.Names, rows.Cells.Length));
    }

    [Fact]
    public void AFirstRowThatCouldBeEitherIsAskedAbout()
    {
        string text =
            "Rome,kind\n"
            + Files.Lines(30, i => $"{(i < 10 ? $"town {(char)('a' + i)}" : "Paris")},{(i < 3 ? "xyz"[i] : "ab"[i % 2])}");
        Assert.Throws<TableException>(() => Read.Of(text)).Message.AssertMentions("line 1", "Rome", "HasHeader");
        Assert.Equal(30, Read.Of(text, new TableOptions { HasHeader = true }).Cells.Length);
        Assert.Equal(31, Read.Of(text, new TableOptions { HasHeader = false }).Cells.Length);
    }

    [Theory]
    [InlineData("?,?,?,a\n")]
    [InlineData(",,,a\n")]
    [InlineData("x,y,z,kind\n,,,a\n")]
    [InlineData("1,,,\n")]
    [InlineData("1,2\n")]
    [InlineData("inf,1,2,a\n")]
    [InlineData("x,y,z,kind\ninf,1,2,a\n")]
    [InlineData("3,1,2,rare\n")]
    [InlineData("1,2,3,a\n")]
    [InlineData("5.1,3.5,4,rare\n")]
    public void AFirstRowWithGapsIsStillData(string top) => Assert.Equal(31, Read.Of(top + Measurements).Cells.Length);

    [Fact]
    public void RowNamesFromRAreAnUnnamedFirstColumn()
    {
        var rows = Read.Of("\"x\" \"kind\"\n" + Files.Lines(8, i => $"\"r{i}\" {i}.5 \"{"ab"[i % 2]}\""));
        Assert.Equal(("|x|kind", 8), (rows.Names, rows.Cells.Length));
    }

    [Fact]
    public void EmptyCellsBetweenRowsAreReportedButNotThoseAroundTheTable()
    {
        Read.Of("x,class\n1,a\n,\n2,b\n").Notices.AssertMentions("line 3", "no row number");
        Assert.DoesNotContain("no row number", Read.Of(",\nx,class\n1,a\n2,b\n,\n").Notices, StringComparison.Ordinal);
    }

    [Fact]
    public void TotalIsDataWhereItIsAValue() =>
        Assert.Equal(4, Read.Of("loss,x,class\nTotal,1,a\npart,2,b\npart,3,b\nTotal,4,a\n").Cells.Length);

    [Theory]
    [InlineData("writer,book\n", "writer|book")]
    [InlineData("Writer,Book\n", "Writer|Book")]
    public void WordsAboveFreeTextsAreAHeader(string top, string names)
    {
        string Word(int i) => $"{(char)('A' + (i % 26))}{(char)('a' + (i / 26))}";
        var rows = Read.Of(top + Files.Lines(60, i => $"{Word(i)} Smith,The tale of {Word(i)}"));
        Assert.Equal((names, 60), (rows.Names, rows.Cells.Length));
    }
}
