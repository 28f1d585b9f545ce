namespace ChoquetML.Data.Tests.Formats;

/// <summary>Separators, quotes, and the lines around a table.</summary>
public class DialectTests
{
    private static readonly string Table = "x,y,class\n" + Files.Lines(6, i => $"{i}.5,{i % 3},{"ab"[i % 2]}");

    [Theory]
    [InlineData("Masse;Art\n2,5 kg;a\n7,25 kg;b\n", "Masse|Art", "2,5 kg|a / 7,25 kg|b")]
    [InlineData("2,5 €;a\n7,25 €;b\n", null, "2,5 €|a / 7,25 €|b")]
    [InlineData("Name, Vorname;Art\nRoth, Eva;a\nBlum, Jan;b\n", "Name, Vorname|Art", "Roth, Eva|a / Blum, Jan|b")]
    [InlineData("1,5;2,5\n3,5;4,25\n", null, "1,5|2,5 / 3,5|4,25")]
    [InlineData("x,size,y\n1,\"5\\\"\",a\n2,b,c\n3,\"d, e\",f\n", "x|size|y", "1|5\"|a / 2|b|c / 3|d, e|f")]
    [InlineData("town\nNew York\nSan Diego\nSan Jose\n", "town", "New York / San Diego / San Jose")]
    [InlineData("mass\n1,5\n2,5\n", "mass", "1,5 / 2,5")]
    [InlineData("tags,x\na|b,1\nc|d,2\n", "tags|x", "a|b|1 / c|d|2")]
    [InlineData("2024-01-15 10:30\t3\ta\n2024-01-16 11:30\t4\tb\n", null, "2024-01-15 10:30|3|a / 2024-01-16 11:30|4|b")]
    [InlineData("18.0   8   307.0\t\"a b\"\n15.0   4   350.0\t\"c\"\n", null, "18.0|8|307.0|a b / 15.0|4|350.0|c")]
    [InlineData("39, State-gov, 77\n50, Self emp, 83\n", null, "39|State-gov|77 / 50|Self emp|83")]
    [InlineData("7 10:30 11:45\n8 09:15 12:00\n", null, "7|10:30|11:45 / 8|09:15|12:00")]
    [InlineData("'1.5','a'\n'2.5','O''Neill, b'\n", null, "1.5|a / 2.5|O'Neill, b")]
    [InlineData("'x';'kind'\n1;'a'\n2;'it\\'s'\n", "x|kind", "1|a / 2|it's")]
    [InlineData("x,era\n1,'80s\n2,'90s\n3,now\n", "x|era", "1|'80s / 2|'90s / 3|now")]
    [InlineData("x,note,y\n1,\"a \\\"b\\\", c\",2\n3,d,4\n", "x|note|y", "1|a \"b\", c|2 / 3|d|4")]
    [InlineData("text,y\n\"one, two\nthree\",1\nfour,0\n", "text|y", "one, two\nthree|1 / four|0")]
    [InlineData("0,1\n1,1.12\n2,1.25\n3,1.4\n4,1.56\n5,1.74\n", null, "0|1 / 1|1.12 / 2|1.25 / 3|1.4 / 4|1.56 / 5|1.74")]
    [InlineData("#Label\tx\n0\t1.5\n1\t2.5\n", "Label|x", "0|1.5 / 1|2.5")]
    [InlineData("// some notes\n// on the two columns\n\n0\t1.5\n1\t2.5\n", null, "0|1.5 / 1|2.5")]
    [InlineData("% made by a script\n0 1.5\n% again\n1 2.5\n", null, "0|1.5 / 1|2.5")]
    [InlineData(" x | kind\n---+-----\n 1 | a\n 2 | b\n(2 rows)\n", "x|kind", "1|a / 2|b")]
    [InlineData("| x | kind |\n|--:|:---|\n| 1 | a |\n| 2 | b |\n", "|x|kind", "|1|a / |2|b")]
    [InlineData(",0,1\n0,1.5,1\n1,2.5,0\n2,0.5,1\n", "|0|1", "0|1.5|1 / 1|2.5|0 / 2|0.5|1")]
    [InlineData("land;2019;2020\nPeru;3,5;4\nChad;2,5;1\n", "land|2019|2020", "Peru|3,5|4 / Chad|2,5|1")]
    [InlineData("Peru,2019,2020\nChad,2001,2002\nMali,1995,1999\n", null, "Peru|2019|2020 / Chad|2001|2002 / Mali|1995|1999")]
    public void TheReadingThatLooksMostLikeATableWins(string text, string? names, string cells)
    {
        var rows = Read.Of(text);
        Assert.Equal((names, cells), (rows.Names, rows.Text));
    }

    [Theory]
    [InlineData("x,site,y\n1,North,a\n2,\",b\n3,South,a\n4,\",b\n", "1|North|a / 2|\"|b / 3|South|a / 4|\"|b", "lines 3, 5")]
    [InlineData("site,y\nNorth,a\n\",b\n\",b\n\"S, E\",a\n", "North|a / \"|b / \"|b / S, E|a", "lines 3, 4")]
    [InlineData("x\tnote\ty\n1\t\"Big sale\ta\n2\tplain\tb\n", "1|\"Big sale|a / 2|plain|b", "line 2")]
    [InlineData("x\tnote\ty\n1\t\"Big\ta\n2\tplain\tb\n3\t5\"\ta\n", "1|\"Big|a / 2|plain|b / 3|5\"|a", "line 2")]
    public void AStrayQuoteSwallowsNoRows(string text, string cells, string lines)
    {
        var rows = Read.Of(text);
        Assert.Equal(cells, rows.Text);
        rows.Notices.AssertMentions("warning", lines);
    }

    [Fact]
    public void DittoMarksFarIntoAFileAreFoundToo()
    {
        var rows = Read.Of("x,site\n" + Files.Lines(3000, i => $"{i},{(i is 2500 or 2600 ? "\"" : "North")}"));
        Assert.Equal(3000, rows.Cells.Length);
        rows.Notices.AssertMentions("lines 2502, 2602", "Quoting = DoubleQuotes");
    }

    [Theory]
    [InlineData("double", "1|a\n2,b")]
    [InlineData("none", "1|\"a / 2|b\"")]
    public void StatedQuotingIsObeyed(string word, string cells) =>
        Assert.Equal(
            cells,
            Read.Of("x,y\n1,\"a\n2,b\"\n", new() { Quoting = word == "none" ? Quoting.None : Quoting.DoubleQuotes }).Text
        );

    [Fact]
    public void TwoCloseReadingsAreAskedAbout()
    {
        const string Text = "a,b;c\nd,e;f\ng,h;i\n";
        Read.Refusal(Text).AssertMentions("'g,h;i'", "Separator = ','", "Separator = ';'");
        Assert.Equal("d,e|f / g,h|i", Read.Of(Text, new() { Separator = ';' }).Text);
    }

    [Theory]
    [InlineData("mass\n1,5\n2,5\n", "mass", "1,5 / 2,5")]
    [InlineData("town\nNew York\nLos Angeles\n", "town", "New York / Los Angeles")]
    [InlineData("home town\nNew York\nLos Angeles\n", "home town", "New York / Los Angeles")]
    public void AModelsOnlyFeatureIsOneColumn(string text, string name, string cells) =>
        Assert.Equal(cells, Read.Of(text, new() { ExpectedNames = [name] }).Text);

    [Fact]
    public void ShortRowsLackTheirLastCells()
    {
        var rows = Read.Of("x,class,remark\n1,a,seen\n2,b\n3,a\n");
        Assert.Equal("1|a|seen / 2|b| / 3|a|", rows.Text);
        rows.Notices.AssertMentions("warning", "lines 3, 4");
    }

    [Theory]
    [InlineData("(6 rows affected)\n")]
    [InlineData("\n(6 rows affected)\n\nCompletion time: 2024-01-15T10:30:00\n")]
    [InlineData("Source: Statistics Office, 2024\n")]
    [InlineData("Source: a survey, its second wave, and others, 2024\n")]
    [InlineData(",,\nData from database: World Indicators,,\nLast Updated: 12/18/2023,,\n")]
    [InlineData("\nFootnotes:\n1,\"Data for this year are provisional.\"\n2,Rounded to one decimal\n")]
    [InlineData("__________\n© Statistisches Amt, 2024\nStand: 15.01.2024 / 10:30:00\n")]
    [InlineData("\nSymbol legend:\n..,not available\n\nFootnotes:\n2,Preliminary.\n")]
    [InlineData("Total,18,\n* provisional\n")]
    [InlineData("a\nb\nc\nd\ne\nf\ng\nh\ni\nj\n")]
    public void NotesBelowTheTableAreSkipped(string footer)
    {
        var rows = Read.Of(Table + footer);
        Assert.Equal(Read.Of(Table).Text, rows.Text);
        rows.Notices.AssertMentions("warning", "notes");
    }

    [Theory]
    [InlineData("x,y,class\n1,2,a\n3,4,b\n\n5,,\n")]
    [InlineData("id,x,y\nr1,1,2\nr2,3,4\nr3,,\n")]
    [InlineData("name,x,y\nAl B Cole,1,2\nDi E Fox,3,4\nGus H Ives,5,\n")]
    [InlineData("x,y,class\n1,2,a\n3,4,b\n,,a\n")]
    public void ALastRowWithGapsIsStillData(string text) => Assert.Equal(3, Read.Of(text).Cells.Length);

    [Fact]
    public void FootnotesUnderASheetAreSkipped()
    {
        object?[][] cells =
        [
            ["Table 4"],
            ["region", "x", "class"],
            ["North", 1.5, "a"],
            ["South", 2.5, "b"],
            ["East", 3.5, "a"],
            [],
            ["1) Provisional"],
            ["Source:", "Statistics Office"],
        ];
        var rows = Read.Of(Files.Workbook(("S", cells)));
        Assert.Equal("North|1.5|a / South|2.5|b / East|3.5|a", rows.Text);
        rows.Notices.AssertMentions("lines 7, 8");
    }

    [Fact]
    public void ARowThatIsTooLongIsRefused() => Read.Refusal(Table + "1,2,a,p\n1,2,b\n3,4,b,q\n").AssertMentions("line 8", "'p'");

    [Fact]
    public void OrangesRowOfRolesMayBeEmpty() => Assert.Equal("1|a / 2|b", Read.Of("x\tkind\nc\td\n\t\n1\ta\n2\tb\n").Text);

    [Fact]
    public void LettersAreNoOrangeHeader() => Assert.Equal("c|d / c|m / x|y", Read.Of("cap\tclass\nc\td\nc\tm\nx\ty\n").Text);
}
