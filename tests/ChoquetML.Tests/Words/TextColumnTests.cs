using System.Globalization;
using static ChoquetML.Tests.Featurization.Frame;

namespace ChoquetML.Tests.Words;

public class TextColumnTests
{
    private readonly MLContext _ml = new(0);

    public static TheoryData<string, ColumnRole> Kinds =>
        new()
        {
            { "guid", ColumnRole.LeftOut },
            { "hash", ColumnRole.LeftOut },
            { "key", ColumnRole.LeftOut },
            { "letters", ColumnRole.LeftOut },
            { "serial", ColumnRole.LeftOut },
            { "mail", ColumnRole.LeftOut },
            { "repeating id", ColumnRole.Category },
            { "numbered shop", ColumnRole.Category },
            { "few phrases", ColumnRole.Category },
            { "paired id", ColumnRole.Text },
            { "compound code", ColumnRole.Text },
            { "cabin", ColumnRole.Text },
            { "list", ColumnRole.Text },
            { "ideographs", ColumnRole.Text },
        };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void IdsAreToldFromWords(string kind, ColumnRole role)
    {
        foreach (int rows in new[] { 120, 400, 3000 })
        {
            var random = new Random(rows);
            string Some(string letters, int count) => new(random.GetItems<char>(letters, count));
            string Hex(int count) => Some("0123456789abcdef", count);
            string Cell(int row) =>
                kind switch
                {
                    "guid" => $"{Hex(8)}-{Hex(4)}-4{Hex(3)}-{Some("89ab", 1)}{Hex(3)}-{Hex(12)}",
                    "hash" => Hex(64),
                    "key" => Some("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789", 10),
                    "letters" => Some("abcdefghijklmnopqrstuvwxyz", 8),
                    "serial" => $"INV-{row:D6}",
                    "mail" => $"user{row}@example.com",
                    "repeating id" => $"c{row % (rows / 3)}",
                    "numbered shop" => $"Shop {row % 40}",
                    "few phrases" => $"{Some("abc", 1)} to {Some("xyz", 1)}",
                    "paired id" => $"c{row % (rows * 3 / 5)}",
                    "compound code" => $"{Some("ABCDE", 1)}/{random.Next(999)}/{Some("PS", 1)}",
                    "cabin" => $"{Some("ABCDE", 1)}{random.Next(9999)}",
                    "list" => string.Join(',', random.GetItems(["wifi", "pool", "gym", "lift", "desk", "oven"], 4)),
                    _ => Some("天地人山川日月火水木金土好吃难", 9),
                };
            var data = Of(
                Texts("x", Enumerable.Range(0, rows).Select(Cell)),
                Column("y", Enumerable.Range(0, rows).Select(row => row % 7f))
            );
            Assert.Equal(role, _ml.Transforms.FeaturizeTable().Fit(data).Columns[0].Role);
        }
    }

    [Fact]
    public void ANamedTextHasItsRepeatedTextsItsSharedTermsAndItsFirstNumber()
    {
        var data = Of("A+|A-|A+|A-|zz 1:30|?");
        var featurizer = _ml.Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { TextColumns = ["x"] }).Fit(data);
        foreach (var each in new[] { featurizer, featurizer.Reloaded(data) })
        {
            Assert.Equal(
                ["x.zz 1:30", "x.A+", "x.A-", "x.Word.a", "x.Char.<␠>|a|<␠>", "x (first number)"],
                Views.Annotation.Texts(each.GetOutputSchema(data.Schema)["Features"], "SlotNames")
            );
            Assert.Equal(
                "0 1 0 1 0.4 -1|0 0 1 1 0.4 -1|1 0 0 0 0 1.5|0 0 0 1 0.4 2.5|0 0 0 0 0 -1",
                each.Features(Of("A+|A-|zz 1:30|a 2.5kg|NA"))
            );
        }
    }

    [Fact]
    public void TheVocabularyIsBoundedAndKeepsTheCommonestTerms()
    {
        string[] words = Reviews.Words(30_000, new Random(1));
        var data = Of(Texts("x", words.Select((word, row) => $"{word} {words[(row + 1) % words.Length]} always")));
        var featurizer = _ml.Transforms.FeaturizeTable().Fit(data);
        Assert.Equal(50_000, featurizer.Columns[0].SlotCount);
        Assert.Contains(
            "x.Word.always",
            Views.Annotation.Texts(featurizer.GetOutputSchema(data.Schema)["Features"], "SlotNames")
        );
    }

    [Fact]
    public void AHundredThousandIdsThatRepeatAreAllCategories()
    {
        var data = Of(Texts("x", Enumerable.Range(0, 200_000).Select(row => $"u{row % 100_000}")));
        var column = _ml.Transforms.FeaturizeTable().Fit(data).Columns[0];
        Assert.Equal((ColumnRole.Category, 100_000), (column.Role, column.Categories.Count));
    }

    [Theory]
    [InlineData("code")]
    [InlineData("list")]
    [InlineData("product")]
    [InlineData("time")]
    [InlineData("chinese")]
    [InlineData("thai")]
    public void AutoLearnsFromATableOfOnlyText(string kind)
    {
        var random = new Random(3);
        string Some(string letters, int count) => new(random.GetItems<char>(letters, count));
        string Cell(bool isHigh) =>
            kind switch
            {
                "code" => $"{Some("ABCDE", 1)}/{random.Next(999)}/{(isHigh ? 'P' : 'S')}",
                "list" => string.Join(
                    ", ",
                    random.GetItems(["wifi", "gym", "lift", "desk", "oven", "yard"], 3).Append(isHigh ? "pool" : "bar")
                ),
                "product" => $"{(isHigh ? "Zorva" : "Quilo")} Trek {random.Next(100, 999)} {Some("LSG", 1)}X",
                "time" => string.Create(
                    CultureInfo.InvariantCulture,
                    $"{random.Next(12) + (isHigh ? 12 : 0):00}:{random.Next(60):00}{(random.Next(2) == 0 ? $" {random.Next(1, 29)} Mar" : "")}"
                ),
                "chinese" => Some("天地人山川日月火水木", 4) + (isHigh ? "好吃" : "难吃") + Some("天地人山川日月火水木", 4),
                _ => Some("กขคงจฉชซญดตถ", 5) + (isHigh ? "อร่อย" : "แย่มาก") + Some("กขคงจฉชซญดตถ", 5),
            };
        IDataView Draw(int count) =>
            Of(
                Texts("x", [.. Enumerable.Range(0, count).Select(row => Cell(row % 2 == 0))]),
                Column("Label", Enumerable.Range(0, count).Select(row => row % 2 == 0))
            );

        var model = _ml.Transforms.FeaturizeTable().Append(_ml.BinaryClassification.Trainers.ChoquetKnnAuto()).Fit(Draw(200));
        Assert.InRange(_ml.BinaryClassification.Evaluate(model.Transform(Draw(100))).Accuracy, 0.95, 1);
    }
}
