using ChoquetML.Cli.Input;
using ChoquetML.Schemas;
using ChoquetML.Tables;

namespace ChoquetML.Cli.Tests.Input;

public class ColumnTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(17)]
    [InlineData(2999)]
    public void AStrayWordIsMissingWithAWarningWhereverItIs(int row)
    {
        string text = "x,y,class\n" + Files.Lines(3000, i => $"{i % 9},{(i == row ? "a few" : i % 7)},{i % 2}");
        var (table, notices) = Files.Load(text);
        Assert.Equal([row], table.AllRows().Where(each => float.IsNaN(table.Amounts(1)[each])));
        notices.AssertMentions("warning", $"'a few' (line {row + 2})", "--categorical 2");
        Assert.IsType<CategoryEncoder>(Files.Load(text, columns: new() { Categorical = ["y"] }).Table.Schema.Encoders[1]);
        Assert.DoesNotContain(
            "warning",
            Files.Load(text, new TableOptions { MissingWords = ["a few"] }).Notices,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("", "x,kind")]
    [InlineData("site", "x,site,kind")]
    public void ColumnsThatTheHeaderMarksAreLeftOutUnlessNamed(string categorical, string names) =>
        Assert.Equal(
            names,
            Files
                .Load(
                    "x\tsite\tkind\nc\td\td\n\tmeta\tclass\n1\tp\ta\n2\tp\tb\n3\tq\ta\n",
                    columns: new() { Categorical = [categorical] }
                )
                .Table.Names()
        );

    [Fact]
    public void AColumnThatStartsEmptyIsStillNumeric()
    {
        var (table, _) = Files.Load("x,y,class\n" + Files.Lines(1500, i => $"{i % 9},{(i < 1400 ? "" : i)},{i % 2}"));
        Assert.Equal([float.NaN, 1400], table.Amounts(1)[1399..1401]);
    }

    [Fact]
    public void MeasurementsAmongAWordForNoneAreNotCategories() =>
        Assert.IsType<ValueEncoder>(
            Files
                .Load("x,y,class\n" + Files.Lines(120, i => $"{i % 9},{(i % 4 == 3 ? i : "absent")},{i % 2}"))
                .Table.Schema.Encoders[1]
        );

    [Fact]
    public void MissingValuesAreCountedAndRowsKeepTheirNumbers()
    {
        const string Text = "x,colour,class\n1,red,a\n?,,b\nNA,blue,?\n#DIV/0!,red,b\n";
        var (table, notices) = Files.Load(Text);
        Assert.Equal("1,red,a|NaN,,b|NaN,blue,|NaN,red,b", table.Cells());
        Assert.Equal([0, 1, 3], table.LabelledRows());
        notices.AssertMentions("3 missing values in 'x'", "1 row without a label");
        Assert.Equal(
            2,
            Files.Load("x,class\n1,NA\n2,EU\n", new TableOptions { NotMissingWords = ["NA"] }).Table.LabelledRows().Length
        );
    }

    [Theory]
    [InlineData("Very Low", "very_low")]
    [InlineData("yes", "YES")]
    [InlineData("yes", "yes.")]
    [InlineData("yes", "#yes")]
    public void LookalikeLabelsStayApartWithAWarning(string one, string other)
    {
        var (table, notices) = Files.Load($"x,class\n1,{one}\n2,{other}\n");
        Assert.Equal(2, ((CategoryLabels)table.Label!).Categories.Count);
        notices.AssertMentions("differ only", one, other);
    }

    [Fact]
    public void SignsAreNotSpacing() =>
        Assert.DoesNotContain("differ", Files.Load("x,class\n1,-1\n2,1\n3,A-\n4,A\n").Notices, StringComparison.Ordinal);

    [Fact]
    public void NumericClassesAreSortedByValue() =>
        Assert.Equal(["2", "10"], ((CategoryLabels)Files.Load("x,class\n1,10\n2,2.0\n3,2\n").Table.Label!).Categories);

    [Theory]
    [InlineData(26, "", null, false)]
    [InlineData(60, "", null, true)]
    [InlineData(15, ".5", null, true)]
    [InlineData(3, ".5", null, false)]
    [InlineData(3, "", true, true)]
    [InlineData(60, "", false, false)]
    public void ALabelWithManyNumbersIsRegression(int values, string fraction, bool? asked, bool isRegression)
    {
        var options = new ColumnOptions
        {
            Task =
                asked is null ? null
                : asked.Value ? LabelKind.Number
                : LabelKind.Classes,
        };
        Assert.Equal(
            isRegression,
            Files.Load("x,y\n" + Files.Lines(300, i => $"{i % 11},{i % values}{fraction}"), columns: options).Table.IsRegression
        );
    }

    [Fact]
    public void AStrayWordInANumericLabelSkipsItsRow()
    {
        var (table, notices) = Files.Load("x,price\n" + Files.Lines(99, i => $"{i % 11},{(i == 50 ? "ask us" : i * 1.5)}"));
        Assert.Equal([50], table.AllRows().Except(table.LabelledRows()));
        notices.AssertMentions("'ask us' (line 52)", "skipped 1 row");
    }

    [Theory]
    [InlineData(null, "", "a,b,c,d,Target")]
    [InlineData("B", "", "a,Target,c,d,b")]
    [InlineData("1", "4-5", "Target,b,a")]
    [InlineData(null, "target, d", "a,b,c")]
    public void ColumnsAreChosenByNameOrNumber(string? label, string ignore, string names) =>
        Assert.Equal(
            names,
            Files
                .Load("a,Target,b,c,d\n1,2,3,4,5\n2,3,4,5,6\n", columns: new() { Label = label, Ignore = [ignore] })
                .Table.Names()
        );

    [Fact]
    public void AnUnknownColumnListsTheKnownOnes() =>
        Assert
            .Throws<BadUsageException>(() => Files.Load("a,b\n1,2\n", columns: new() { Label = "z" }))
            .Message.AssertMentions("--label", "'z'", "'a', 'b'");

    [ReferenceTheory]
    [InlineData("SomervilleHappinessSurvey2015.csv", "D", null, 143, 6, "0:66 1:77")]
    [InlineData("breast-cancer-wisconsin.data", null, "1", 699, 9, "2:458 4:241")]
    [InlineData("seeds_dataset.txt", null, null, 210, 7, "1:70 2:70 3:70")]
    [InlineData("caesarian.csv.arff", null, null, 80, 5, "0:34 1:46")]
    [InlineData("Qualitative_Bankruptcy.data.txt", null, null, 250, 6, "B:107 NB:143")]
    public void PublishersFilesAreReadAsDocumented(
        string file,
        string? label,
        string? ignore,
        int rows,
        int features,
        string classes
    )
    {
        var (table, _) = Files.Load(
            File.ReadAllBytes(ReferenceData.Dataset("raw/" + file)),
            columns: new() { Label = label, Ignore = [ignore ?? ""] }
        );
        var labels = (CategoryLabels)table.Label!;
        Assert.Equal(
            (rows, features, classes),
            (
                table.RowCount,
                table.Schema.Encoders.Length,
                string.Join(' ', labels.Categories.Zip(labels.CountRows(), (name, count) => $"{name}:{count}"))
            )
        );
        Assert.All(table.Schema.Encoders, column => Assert.Equal(file.StartsWith('Q'), column is CategoryEncoder));
    }

    [ReferenceFact]
    public void WisconsinsUnnamedIdIsReported() =>
        Files
            .Load(File.ReadAllBytes(ReferenceData.Dataset("raw/breast-cancer-wisconsin.data")))
            .Notices.AssertMentions("--ignore 1", "16 missing values in 'column7'");
}
