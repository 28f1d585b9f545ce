using System.Globalization;
using static System.FormattableString;

namespace ChoquetML.Data.Tests.Formats;

/// <summary>Parquet from other writers, whose values the scripts in Fixtures/parquet give, and folders of Parquet files.</summary>
public class ParquetTests : Scratch
{
    private static readonly string[] Tags = ["wifi, pool", "", "", "gym, bar"];

    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(
            Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Data.Tests", "Fixtures", "parquet", name)
        );

    [Theory]
    [InlineData("duckdb-v1.parquet")]
    [InlineData("duckdb-v2.parquet")]
    public void DuckDbFilesGiveTheirValues(string name)
    {
        var rows = Read.Of(Fixture(name));
        Assert.Equal("tiny|unsigned|exact|flag|text|tags|place.lat|place.on.day|key|wait", rows.Names);
        Assert.Equal(
            Expected(i =>
                [
                    Invariant($"{i - 20}"),
                    Invariant($"{uint.MaxValue - i}"),
                    Invariant($"{i - 20}.000000000000000000000000000025"),
                    Flag(i),
                    $"größe {i}",
                    Tags[i % 4],
                    Quarter(i),
                    i % 5 > 0 ? new DateOnly(2024, 1, 1).AddDays(i).ToString("O", CultureInfo.InvariantCulture) : "",
                    $"00112233-4455-6677-8899-aabbccddee{i + 10}",
                    $"{i:00}:00:00",
                ]
            ),
            rows.Cells
        );
        rows.Notices.AssertMentions("lists in 'tags'", "left out 'orders', 'grid', 'pairs', 'photo'");
    }

    [Fact]
    public void PartitionsBecomeTheFirstColumnsInTheirNaturalOrder()
    {
        WritePart("sales/month=10/town=New%20York/part-0.parquet", 3);
        WritePart("sales/month=2/town=__HIVE_DEFAULT_PARTITION__/000000_0", 1);
        WritePart("sales/_temporary/part-1.parquet", 9);
        Write("sales/_SUCCESS", "");
        var rows = Read.At(PathOf("sales") + Path.DirectorySeparatorChar);
        Assert.Equal(("month|town|x|kind", "2||1|a / 2||2|b / 10|New York|3|a / 10|New York|4|b"), (rows.Names, rows.Text));
        rows.Notices.AssertMentions("sales: 2 Parquet files", "'month', 'town'");
    }

    [Fact]
    public void FilesOfAFolderMayLackColumnsButNotBeOtherTables()
    {
        WritePart("a.parquet", 1);
        File.WriteAllBytes(PathOf("b.parquet"), Packed.Parquet(Packed.Texts("kind", "c")));
        var rows = Read.At(Folder);
        Assert.Equal("1|a / 2|b / |c", rows.Text);
        rows.Notices.AssertMentions("warning", "lack 'x'");

        File.WriteAllBytes(PathOf("c.parquet"), Packed.Parquet(Packed.Texts("town", "Rome")));
        Assert.Throws<TableException>(() => Read.At(Folder)).Message.AssertMentions("'c.parquet'", "'town'");
    }

    [Fact]
    public void FoldersThatAreNoTableAreRefused()
    {
        Write("table.csv", "x,y\n1,2\n");
        Assert.Throws<TableException>(() => Read.At(Folder)).Message.AssertMentions("folder", "Name a file");
    }

    [Fact]
    public void APartitionedTableIsToldFromAFolderOfTables()
    {
        WritePart("one.parquet", 1);
        WritePart("two.parquet", 1);
        WritePart("sales/year=2024/data_0.parquet", 1);
        WritePart("old/three.parquet", 1);
        string Names(string folder) => string.Join(',', TableReader.FindTables(folder).Select(Path.GetFileNameWithoutExtension));
        Assert.Equal("one,sales,two", Names(Folder));
        Assert.Equal("sales", Names(PathOf("sales") + Path.DirectorySeparatorChar));
    }

    [Theory]
    [InlineData("pandas.parquet")]
    [InlineData("polars.parquet")]
    [InlineData("spark.parquet")]
    public void FilesWithDefaultSettingsGiveTheirValues(string name)
    {
        var rows = Read.Of(Fixture(name));
        Assert.Equal("whole|real|flag|text|none|instant|clock|point.1|point.2", rows.Names);
        Assert.Equal(
            Expected(i =>
                [
                    Invariant($"{i - 20}"),
                    Quarter(i),
                    Flag(i),
                    $"größe {i}",
                    "",
                    $"2024-01-15T10:{i:00}:00Z",
                    $"2024-01-15T10:{i:00}:00",
                    $"{i}",
                    $"{i + 1}",
                ]
            ),
            rows.Cells
        );
    }

    [Theory]
    [InlineData("arrow-v1.parquet")]
    [InlineData("arrow-v2.parquet")]
    public void AnEncodingThatWouldBeMisreadIsRefusedByName(string name) =>
        Read.Refusal(Fixture(name)).AssertMentions("'flag'", "run-length booleans", "default settings");

    [Fact]
    public void ColumnsOfOneNameAreRefused() =>
        Read.Refusal(Fixture("repeated-name.parquet")).AssertMentions("several columns", "'x'");

    [Fact]
    public void DamageIsToldInOurWords()
    {
        byte[] file = Fixture("duckdb-v2.parquet");
        file.AsSpan(30, 200).Fill(0xFF);
        Read.Refusal(file).AssertMentions("cannot be read as Parquet: it is damaged");
    }

    [Theory]
    [InlineData("_delta_log/0.json", "", "Delta")]
    [InlineData(".hoodie/hoodie.properties", "", "Hudi")]
    [InlineData("metadata/v1.metadata.json", "", "Iceberg")]
    [InlineData("metadata/v1.metadata.json", "data", "Iceberg")]
    public void TablesThatKeepOldVersionsAreRefused(string log, string named, string format)
    {
        WritePart("data/part-0.parquet", 1);
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(log))!);
        Write(log, "");
        Assert.Throws<TableException>(() => Read.At(PathOf(named))).Message.AssertMentions(format, "Export");
    }

    private static string[][] Expected(Func<int, string[]> row) => [.. Enumerable.Range(0, 40).Select(row)];

    private static string Flag(int i) =>
        i % 5 == 0 ? ""
        : i % 3 == 0 ? "true"
        : "false";

    private static string Quarter(int i) => i % 5 > 0 ? Invariant($"{i / 4.0}") : "";

    private void WritePart(string path, int first)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(path))!);
        File.WriteAllBytes(
            PathOf(path),
            Packed.Parquet(Packed.Column<int>("x", first, first + 1), Packed.Texts("kind", "a", "b"))
        );
    }
}
