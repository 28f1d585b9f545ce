namespace ChoquetML.Data.Tests.Formats;

public class ArffTests
{
    private static string File(string classes, string data) =>
        $"@relation r\n@attribute x real\n@attribute class {classes}\n@data\n{data}";

    [Theory]
    [InlineData("{NA,EU}", "1,NA\nNA,EU\n3,?\n", "1|NA / |EU / 3|?")]
    [InlineData("{'?',b}", "1,'?'\n?,b\n3,?\n", "1|? / |b / 3|")]
    [InlineData("{null,b}", "{0 1}\n{0 2,1 b}\n", "1|null / 2|b")]
    [InlineData("{a,b}%,c}", "1,a%note\n2,b% one, two\n", "1|a / 2|b")]
    [InlineData("{a,'5%'}", "1,a\n2,'5%'%note\n", "1|a / 2|5%")]
    [InlineData("{a,b}", "{0 1} % note\n{0 2, 1 b}% {1 a}\n{ }\n", "1|a / 2|b / 0|a")]
    [InlineData("{a b}", "1,a\n2,b\n", "1|a / 2|b")]
    [InlineData("{1.0, 2.0}", "1,1\n2,2.0\n", "1|1 / 2|2.0")]
    public void ValuesAreReadAsWekaReadsThem(string classes, string data, string cells) =>
        Assert.Equal(cells, Read.Of(File(classes, data)).Text);

    [Fact]
    public void AnUndeclaredValueIsRefusedUnlessItIsMissing()
    {
        string text = File("{a,b}", "1,a\n2,c\n3,c\n4,NA\n");
        string message = Read.Refusal(text);
        message.AssertMentions("line 6", "'c'", "'class'", "MissingWords");
        Assert.Equal("1|a / 2|c / 3|c / 4|NA", Read.Of(text, new() { MissingWords = ["c", "NA"] }).Text);
    }

    [Theory]
    [InlineData("1,a,{5}\n", "line 5", "weight")]
    [InlineData("{0 1}, {5}\n", "line 5", "weight")]
    [InlineData("1,a\n2\n", "line 6", "column 2")]
    public void FaultyRowsAreReported(string data, params string[] facts) =>
        Read.Refusal(File("{a,b}", data)).AssertMentions(facts);

    [Fact]
    public void ADeclaredPatternSettlesADate() =>
        Assert.Equal(
            "2024-02-01|2024-01-02T10:30:00",
            Read.Of(
                "@relation r\n@attribute a date dd/MM/yyyy\n@attribute b DATE \"MM/dd/yyyy HH:mm\"\n@data\n01/02/2024,\"01/02/2024 10:30\"\n"
            ).Text
        );

    [Fact]
    public void EscapesInQuotesAreJavas() =>
        Assert.Equal(
            "a\nb\tc\\n|x",
            Read.Of("@relation r\n@attribute t string\n@attribute c {x}\n@data\n'a\\nb\\tc\\\\n',x\n").Text
        );

    [Fact]
    public void ABarePercentSignAmongTheValuesIsRefused() =>
        Read.Refusal(File("{5%,9%}", "1,5%\n")).AssertMentions("line 3", "quotes");

    [Theory]
    [InlineData("EEE MMM dd HH:mm:ss zzz yyyy", "Tue Mar 05 08:15:00 UTC 2024", "2024-03-05T08:15:00Z")]
    [InlineData("EEE MMM dd HH:mm:ss zzz yyyy", "Tue Mar 05 08:15:00 CET 2024", "2024-03-05T08:15:00")]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss.SSSZ", "2024-03-05T08:15:00.250-0500", "2024-03-05T08:15:00.25-05:00")]
    [InlineData("dd-MM-yyyy hh:mm a", "5-3-2024 8:15 PM", "2024-03-05T20:15:00")]
    [InlineData("yyyyMMdd", "20240305", "2024-03-05")]
    public void DatesFollowJavasPatterns(string pattern, string value, string cell) =>
        Assert.Equal(cell, Read.Of($"@relation r\n@attribute a date \"{pattern}\"\n@data\n\"{value}\"\n").Text);
}
