using System.Globalization;
using ChoquetML.Cli.Input;
using ChoquetML.Schemas;

namespace ChoquetML.Cli.Tests.Input;

/// <summary>Codes, ids and free text are told from real features.</summary>
public class TextAndIdColumnTests
{
    [Theory]
    [InlineData("", 0, 1)]
    [InlineData("Unnamed: 0", 0, 3)]
    [InlineData("rownames", 1, 1)]
    [InlineData("PassengerId", 892, 1)]
    [InlineData("Sl. No.", 1, 1)]
    [InlineData("instant", 1, 1)]
    [InlineData("customer_id", 15_000_000_000, 7919)]
    public void AnIndexOrIdIsLeftOutUnlessAFlagKeepsIt(string name, long first, int step)
    {
        string text = $"{name},x,class\n" + Files.Lines(40, i => $"{first + (i * step)},{i % 7},{i / 20}");
        var (table, notices) = Files.Load(text);
        Assert.Equal("x,class", table.Names());
        notices.AssertMentions("is left out", "--numeric 1");

        (table, notices) = Files.Load(text, columns: new() { Numeric = ["1"] });
        Assert.Equal(2, table.Schema.Encoders.Length);
        Assert.DoesNotContain("looks like", notices, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("year", 1985, 1)]
    [InlineData("dose_mg", 1, 1)]
    [InlineData("Day", 1, 1)]
    [InlineData("t", 1_700_000_000, 1)]
    [InlineData("Jahr", 1985, 1)]
    [InlineData("Dosis", 0, 5)]
    public void ASortedQuantityStays(string name, long first, int step) =>
        Assert.Equal(
            $"{name},x,class",
            Files.Load($"{name},x,class\n" + Files.Lines(40, i => $"{first + (i * step)},{i % 7},{i / 20}")).Table.Names()
        );

    [Fact]
    public void TheOnlyFeatureStaysEvenIfItCounts() =>
        Files
            .Load("id,class\n" + Files.Lines(40, i => $"{i},{i / 20}"))
            .Notices.AssertMentions("running index but is used", "1 feature");

    [Theory]
    [InlineData("id", "{0}")]
    [InlineData("patient", "P{0:000}")]
    [InlineData("Proband", "{0}")]
    [InlineData("Proband", "p{0}")]
    public void AColumnOfGroupsIsNoFeature(string name, string pattern)
    {
        string text = $"x,{name},class\n" + Files.Lines(90, i => $"{i % 7},{Fill(pattern, i / 3)},{i / 3 * 7 % 5 % 2}");
        var (table, notices) = Files.Load(text, columns: new() { Group = name });
        Assert.Equal(("x,class", 30), (table.Names(), table.Groups!.Categories.Count));
        Assert.Equal(table.Groups.Codes[3], table.Groups.Codes[5]);
        Assert.DoesNotContain("warning", notices, StringComparison.Ordinal);
    }

    [Fact]
    public void APassengerListIsReadWithoutFlags()
    {
        string[] tickets = ["{0}", "{0}", "A/5 {0}", "{0}", "PC {0}", "{0}", "STON/O2. {0}", "{0}"];
        string Ticket(int i) => i == 50 ? "LINE" : Fill(tickets[i % 8], 17_000 + (i % 170 * 31));
        string text =
            "PassengerId,Survived,Pclass,Name,Sex,Age,Ticket,Fare,Cabin,Embarked\n"
            + Files.Lines(200, i =>
                $"{i + 1},{i % 2},{1 + (i % 3)},\"Name{i}, Mr. A\",{(i % 5 < 2 ? "female" : "male")},{(i % 6 == 0 ? "" : i % 60)},{Ticket(i)},{i * 1.25},{(i % 4 == 0 ? $"C{i}" : "")},{"SCQ"[i % 7 % 3]}"
            );
        var (table, notices) = Files.Load(text, columns: new() { Label = "Survived" });
        Assert.Equal("Pclass,Sex,Age,Fare,Embarked,Survived", table.Names());
        notices.AssertMentions("'PassengerId' is left out", "'Name' is left out", "'Ticket' is left out", "'Cabin' is left out");
    }

    [Theory]
    [InlineData("G|1|2|3")]
    [InlineData("2|4|more")]
    [InlineData("0|0|0|a|b")]
    [InlineData("250.10|428|401|276|414|V57|E909")]
    [InlineData("10115|80331|20095|K1A 0B1")]
    [InlineData("1st|2nd|3rd|4th|5th|6th|7th|8th")]
    [InlineData("1.0|1.1|1.1.2|2.0")]
    [InlineData("2008-09|2009-10|2010-11|2011-12|2007-08|2012-13|2013-14|2014-15|2015-16")]
    public void CodesAndLevelsAreCategoriesAsWritten(string cells)
    {
        string[] values = cells.Split('|');
        var (table, _) = Files.Load("x,code,class\n" + Files.Lines(90, i => $"{i % 11},{values[i % values.Length]},{i % 2}"));
        Assert.Equal(values.Distinct().Order(), Assert.IsType<CategoryEncoder>(table.Schema.Encoders[1]).Categories.Order());
    }

    [Fact]
    public void ManyCategoriesAreUsed()
    {
        var (table, _) = Files.Load(
            "city,town,class\n" + Files.Lines(4500, i => $"city{i % 1500},{(i % 3 == 0 ? "capital" : $"town{i}")},{i % 7 % 2}")
        );
        Assert.Equal([1500, 3001], table.Schema.Encoders.Select(column => ((CategoryEncoder)column).Categories.Count));
    }

    [Fact]
    public void FreeTextAndConstantTextAreLeftOut()
    {
        var (table, notices) = Files.Load(
            "review,x,remark,class\n" + Files.Lines(300, i => $"{new string('w', 60_000)}{i},{i % 4},ok,{i % 2}"),
            new() { HasHeader = true, Separator = ',' }
        );
        Assert.Equal("x,class", table.Names());
        notices.AssertMentions("'review' is left out", "'remark' is left out");
    }

    private static string Fill(string pattern, int number) => string.Format(CultureInfo.InvariantCulture, pattern, number);
}
