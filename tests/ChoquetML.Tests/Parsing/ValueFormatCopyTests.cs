namespace ChoquetML.Tests.Parsing;

public sealed class ValueFormatCopyTests
{
    [Fact]
    public void CopiesThatHaveReadTheirMissingWordsCanBeCompared()
    {
        var point = new ValueFormat { MissingWords = ["-200"] };
        var comma = point with { DecimalMark = ',' };

        Assert.True(point.ChangesNumbers);
        Assert.True(comma.ChangesNumbers);
        Assert.False(point.Equals(comma));
    }
}
