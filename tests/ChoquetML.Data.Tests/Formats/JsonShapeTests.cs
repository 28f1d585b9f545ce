namespace ChoquetML.Data.Tests.Formats;

/// <summary>JSON with comments, with something around its rows, or with something inside them.</summary>
public class JsonShapeTests
{
    [Theory]
    [InlineData(
        """[ /* one */ {"x":1,"y":"a"}, /* it's "two {" */ {"x":2, /* } */ "y": /* ] */ "b"}, {"x":3,"y":"c"} /* end */ ]"""
    )]
    [InlineData(
        "/*\n a, b\n c, d\n*/\n[ // \"\n{\"x\":1,\"y\":\"a\"}, // NaN\n{\"x\":2,\"y\":\"b\"},{\"x\":3,\"y\":\"c\"},] // end"
    )]
    [InlineData("""{"count":3,"next":null,"results":[{"x":1,"y":"a"},{"x":2,"y":"b"},{"x":3,"y":"c"}]}""")]
    [InlineData("""{"meta":{"tags":["p"]},"data":{"items":[{"x":1,"y":"a"},{"x":2,"y":"b"},{"x":3,"y":"c"}]},"errors":[]}""")]
    [InlineData("""{"schema":{"fields":[{"name":"x"},{"name":"y"}]},"data":[{"x":1,"y":"a"},{"x":2,"y":"b"},{"x":3,"y":"c"}]}""")]
    [InlineData("""{"x":{"0":1,"1":2,"2":3},"y":{"0":"a","1":"b","2":"c"}}""")]
    [InlineData("""{"x":{"p":1,"q":2,"r":3},"y":{"p":"a","q":"b","r":"c"}}""")]
    [InlineData("""{"0":{"x":1,"y":"a"},"1":{"x":2,"y":"b"},"2":{"x":3,"y":"c"}}""")]
    [InlineData("""{"users":{"p":{"x":1,"y":"a"},"q":{"x":2,"y":"b"},"r":{"x":3,"y":"c"}}}""")]
    [InlineData("""{"columns":["x","y"],"index":[0,1,2],"data":[[1,"a"],[2,"b"],[3,"c"]]}""")]
    [InlineData("""{"index":[0,1,2],"data":[{"x":1,"y":"a"},{"x":2,"y":"b"},{"x":3,"y":"c"}]}""")]
    [InlineData("""[{"page":1,"rows":[{"x":1,"y":"a"},{"x":2,"y":"b"},{"x":3,"y":"c"}]}]""")]
    [InlineData("""{"x":[1,2,3],"y":["a","b","c"]}""")]
    [InlineData("""[["x","y"],[1,"a"],[2,"b"],[3,"c"]]""")]
    [InlineData("""{"range":"A1:B4","values":[["x","y"],[1,"a"],[2,"b"],[3,"c"]]}""")]
    public void EveryShapeGivesTheSameTable(string text)
    {
        var rows = Read.Of(text);
        Assert.Equal(("x|y", "1|a / 2|b / 3|c"), (rows.Names, rows.Text));
    }

    [Fact]
    public void PythonsWordsAreMendedOnlyOutsideStrings() =>
        Assert.Equal(
            "|Infinity|-Infinity|NaN # Infinity // `|1",
            Read.Of("""{"a":NaN,"b": Infinity,"c":-Infinity,"d":"NaN # Infinity // `","e":[NaN,1]}""").Text
        );

    [Fact]
    public void InnerObjectsAreColumnsAndListsAreText()
    {
        var rows = Read.Of(
            """
            {"place":null,"tags":[],"orders":[],"y":"a"}
            {"place":{"lat":1.5,"on":{"day":2}},"tags":["wifi",null,"pool"],"orders":[{"n":1}],"y":"b"}
            """
        );
        Assert.Equal(("place.lat|place.on.day|tags|y", "|||a / 1.5|2|wifi, pool|b"), (rows.Names, rows.Text));
        rows.Notices.AssertMentions("lists in 'tags'", "left out 'orders'");
    }

    [Fact]
    public void ARareLastKeyDoesNotBecomeTheLabel() =>
        Assert.Equal(
            "x|remark|y",
            Read.Of("""{"x":0,"y":0,"remark":"odd"}""" + "\n" + Files.Lines(20, i => $"{{\"x\":{i},\"y\":1}}")).Names
        );

    [Fact]
    public void AMapWithEverNewKeysIsLeftOut()
    {
        var rows = Read.Of(Files.Lines(12_000, i => $"{{\"x\":{i},\"seen\":{{\"id{i}\":1}},\"y\":1}}"));
        Assert.Equal(("x|y", 12_000), (rows.Names, rows.Cells.Length));
        rows.Notices.AssertMentions("left out 'seen'");
    }

    [Fact]
    public void OfSeveralTablesTheLargestIsReadUnlessOneIsNamed()
    {
        const string Text = """{"test":[{"x":9}],"train":[{"x":1},{"x":2}]}""";
        Assert.Equal("1 / 2", Read.Of(Text).Text);
        Read.Of(Text).Notices.AssertMentions("warning", "'test'", "Sheet");
        Assert.Equal("9", Read.Of(Text, new() { Sheet = "test" }).Text);
        Read.Refusal(Text, new() { Sheet = "other" }).AssertMentions("'test', 'train'");
    }

    [Fact]
    public void OneRowToPredictIsNotTakenForAWrapper() =>
        Assert.Equal("1|2", Read.Of("""{"x":1,"z":2,"orders":[{"n":1},{"n":2}]}""", new() { ExpectedNames = ["x", "z"] }).Text);

    [Fact]
    public void ALongWrappedTableKeepsItsRowsAndLines()
    {
        string rows = Files.Lines(60_000, i => $"{{\"x\":{i}, /* é */ \"z\":NaN, \"y\":\"größe\"}},");
        Assert.Equal(
            Enumerable.Range(0, 60_000).Select(i => $"{i}||größe"),
            Read.Of($"{{\"data\":[\n{rows}]}}").Cells.Select(row => string.Join('|', row))
        );
        Read.Refusal($"[\n{rows}{{\"x\":oops}}]").AssertMentions("line 60002", "oops");
    }

    [Fact]
    public void AListOfNumbersOfOneLengthIsThatManyColumns()
    {
        const string Text =
            """[{"at":[1.5,-2],"ids":[1,2],"y":"a"},{"at":null,"ids":[3],"y":"b"},{"at":[3,4],"ids":[4,5],"y":"a"}]""";
        var rows = Read.Of(Text);
        Assert.Equal(("at.1|at.2|ids|y", "1.5|-2|1, 2|a / ||3|b / 3|4|4, 5|a"), (rows.Names, rows.Text));
        Assert.Equal(rows.Names, Read.Of(Text, new() { ExpectedNames = ["at.1", "at.2", "ids"] }).Names);
    }

    [Fact]
    public void AnOmittedKeyStaysKnownBesideAList()
    {
        var file = new MemoryStream("""[{"at":[1,2],"x":null},{"at":[3,4]}]"""u8.ToArray());
        using var reader = Rows.RowReader.Open(file, "data", new() { DecimalMark = ',' });
        Assert.Equal([false, true], reader.ReadRows().Select(row => row.IsOmitted![2]));
    }

    [Fact]
    public void AListThatAModelKnowsAsTextStaysText() =>
        Assert.Equal("1, 2|3", Read.Of("""{"ids":[1,2],"x":3}""", new() { ExpectedNames = ["ids"] }).Text);

    [Fact]
    public void ALateListOfAnotherLengthIsRefused() =>
        Read.Refusal(Files.Lines(2000, i => $"{{\"at\":[1,{(i == 1500 ? "2,3" : "2")}]}}")).AssertMentions("line 1501", "'at'");
}
