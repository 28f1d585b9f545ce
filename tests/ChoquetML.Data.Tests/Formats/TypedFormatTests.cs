using System.Buffers.Binary;
using Parquet;
using Parquet.Schema;

namespace ChoquetML.Data.Tests.Formats;

/// <summary>Workbooks and Parquet, whose cells have types.</summary>
public class TypedFormatTests
{
    [Theory]
    [InlineData(45306, "dd/mm/yyyy", "2024-01-15")]
    [InlineData(45306, "mmm-yy", "2024-01-15")]
    [InlineData(45306, "[$-en-US]d mmmm yyyy", "2024-01-15")]
    [InlineData(45306.4375, "m/d/yy h:mm", "2024-01-15T10:30:00")]
    [InlineData(45306, "m/d/yy h:mm", "2024-01-15T00:00:00")]
    [InlineData(0.4375, "h:mm AM/PM", "10:30:00")]
    [InlineData(0, "hh:mm:ss", "00:00:00")]
    [InlineData(0.00104745370370, "mm:ss.0", "00:01:30.5")]
    [InlineData(1.51041666666667, "[h]:mm:ss", "36:15:00")]
    [InlineData(0.125, "0.0%", "12.5%")]
    [InlineData(13.5, "0.0_%_)", "13.5")]
    public void AWorkbooksDatesAndTimesBecomeIsoText(double stored, string format, string text) =>
        Assert.Equal(
            $"{text}|a",
            Read.Of(
                Files.Workbook(
                    (
                        "S",
                        [
                            ["when", "class"],
                            [new Files.Formatted(stored, format), "a"],
                        ]
                    )
                )
            ).Text
        );

    [Fact]
    public void ParquetValuesBecomePlainText()
    {
        var moment = new DateTime(2024, 1, 15, 10, 30, 0, DateTimeKind.Utc);
        var rows = Read.Of(
            Packed.Parquet(
                Packed.Column<float>("float", 0.1f, float.NaN),
                Packed.Column<long>("long", null, 1_700_000_000_000_000_001),
                Packed.Column<decimal>(new DecimalDataField("decimal", 9, 3, isNullable: true), 2.125m, null),
                Packed.Column<bool>("flag", true, false),
                Packed.Column<DateTime>(new DateTimeDataField("day", DateTimeFormat.Date, isNullable: true), moment.Date, null),
                Packed.Column<DateTime>(
                    new DateTimeDataField("moment", DateTimeFormat.DateAndTimeMicros, isNullable: true),
                    moment,
                    null
                ),
                Packed.Column<DateTime>(new DateTimeDataField("old", DateTimeFormat.Impala, isNullable: true), moment, null),
                Packed.Column<int>(new TimeDataField("time", TimeUnitPrecision.Millis, isNullable: true), 37_800_000, null),
                Packed.Texts("text", " é ", null)
            )
        );
        Assert.Equal(
            "0.1||2.125|true|2024-01-15|2024-01-15T10:30:00Z|2024-01-15T10:30:00Z|10:30:00|é / |1700000000000000001||false|||||",
            rows.Text
        );
    }

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Gzip)]
    [InlineData(CompressionMethod.Zstd)]
    [InlineData(CompressionMethod.Brotli)]
    public void PandasIndexComesFirstAndItsDurationsAreKnown(CompressionMethod compression)
    {
        const string Notes =
            """{"index_columns":["__index_level_0__"],"columns":[{"field_name":"wait","numpy_type":"timedelta64[ns]"}]}""";
        var rows = Read.Of(
            Packed.Parquet(
                compression,
                Notes,
                groups: 2,
                Packed.Column<long>("wait", 130_500_000_000_000),
                Packed.Column<long>("__index_level_0__", 7)
            )
        );
        Assert.Equal(("|wait", "7|36:15:00 / 7|36:15:00"), (rows.Names, rows.Text));
    }

    [Fact]
    public void OnlyFilledCellsMakeASheetTheLargest()
    {
        object?[][] notes =
        [
            ["Notes", "none"],
            .. Enumerable.Repeat<object?[]>(["border", "border", "border"], 498),
        ];
        byte[] workbook = Files.Workbook(
            xml => xml.Replace(" t='inlineStr'><is><t>border</t></is></c>", " s='0'/>", StringComparison.Ordinal),
            ("Notes", notes),
            (
                "Data",
                [
                    ["x", "class"],
                    [1, "a"],
                    [2, "b"],
                ]
            )
        );
        Assert.Equal("1|a / 2|b", Read.Of(workbook).Text);
    }

    [Fact]
    public void ARemarkBesideASheetsTableIsLeftOut()
    {
        var rows = Read.Of(
            Files.Workbook(
                (
                    "S",
                    [
                        ["x", "class"],
                        [1, "a", null, "check this"],
                        [2, "b"],
                        [3, "a"],
                    ]
                )
            )
        );
        Assert.Equal("1|a / 2|b / 3|a", rows.Text);
        rows.Notices.AssertMentions("warning", "line 2", "right of the table");
    }

    [Fact]
    public void AParquetFooterThatIsCutOrHugeIsRefused()
    {
        byte[] file = Packed.Parquet(Packed.Column<int>("x", 1, 2));
        Read.Refusal(file[..^5]).AssertMentions("Parquet", "cut short");
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(^8), int.MaxValue);
        Read.Refusal(file).AssertMentions("Parquet", "damaged");
    }

    [Fact]
    public void AParquetFileThatDeclaresTooManyRowsIsRefused()
    {
        // A version, a schema of one whole number x, and one row group of 2^34 rows without columns.
        byte[] footer =
        [
            0x15,
            2,
            0x19,
            0x2C,
            0x48,
            1,
            (byte)'r',
            0x15,
            2,
            0,
            0x15,
            2,
            0x25,
            0,
            0x18,
            1,
            (byte)'x',
            0,
            0x16,
            2,
            0x19,
            0x1C,
            0x19,
            0x0C,
            0x16,
            0,
            0x16,
            0x80,
            0x80,
            0x80,
            0x80,
            0x80,
            1,
            0,
            0,
        ];
        Read.Refusal([.. "PAR1"u8, .. footer, (byte)footer.Length, 0, 0, 0, .. "PAR1"u8])
            .AssertMentions("17,179,869,184 rows", "limit");
    }

    [Theory]
    [InlineData("<sheets>", "<workbookPr date1904='true'/><sheets>", "2028-01-16")]
    [InlineData("s='1'><v>45306", "s='1' t='d'><v>2024-01-15T00:00:00", "2024-01-15")]
    [InlineData("schemas.openxmlformats.org/spreadsheetml/2006/main", "purl.oclc.org/ooxml/spreadsheetml/main", "2024-01-15")]
    public void EveryKindOfWorkbookGivesItsDates(string from, string to, string date)
    {
        object?[][] cells =
        [
            ["when", "class"],
            [new Files.Formatted(45306, "yyyy-mm-dd"), "a"],
        ];
        string Edit(string xml) =>
            to.StartsWith("purl", StringComparison.Ordinal)
                ? xml.Replace(from, to)
                    .Replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
                : xml.Replace(from, to);
        Assert.Equal($"{date}|a", Read.Of(Files.Workbook(Edit, ("S", cells))).Text);
    }
}
