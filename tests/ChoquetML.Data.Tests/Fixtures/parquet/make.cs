// Writes the Parquet files beside it, with DuckDB and with Apache Arrow's C++ writer: dotnet run make.cs
#:package DuckDB.NET.Data.Full@1.5.6.1
#:package ParquetSharp@25.0.1.2
#:property PublishAot=false
#:property ManagePackageVersionsCentrally=false

using DuckDB.NET.Data;
using ParquetSharp;

using var database = new DuckDBConnection("DataSource=:memory:");
database.Open();
using var command = database.CreateCommand();
command.CommandText = """
    CREATE TABLE kinds AS SELECT
        (i - 20)::TINYINT AS tiny,
        (4294967295 - i)::UINTEGER AS unsigned,
        ((i - 20) || '.000000000000000000000000000025')::DECIMAL(38, 30) AS exact,
        CASE WHEN i % 5 > 0 THEN i % 3 = 0 END AS flag,
        'größe ' || i AS text,
        [['wifi', 'pool'], [], NULL, ['gym', NULL, 'bar']][i % 4 + 1] AS tags,
        CASE WHEN i % 5 > 0 THEN {'lat': i / 4, 'on': {'day': DATE '2024-01-01' + i::INTEGER}} END AS place,
        [{'a': i}] AS orders,
        [[i]] AS grid,
        MAP {'k': i} AS pairs,
        '\xFF\xD8\x00'::BLOB AS photo,
        ('00112233-4455-6677-8899-aabbccddee' || (i + 10))::UUID AS key,
        INTERVAL (i) HOUR AS wait
    FROM range(40) AS rows(i);
    COPY kinds TO 'duckdb-v1.parquet' (PARQUET_VERSION v1, COMPRESSION lz4_raw);
    COPY kinds TO 'duckdb-v2.parquet' (PARQUET_VERSION v2, COMPRESSION zstd);
    """;
command.ExecuteNonQuery();

WriteWithArrow("arrow-v1.parquet", ParquetDataPageVersion.V1, Compression.Gzip, Encoding.Plain);
WriteWithArrow("arrow-v2.parquet", ParquetDataPageVersion.V2, Compression.Snappy, Encoding.ByteStreamSplit);

static void WriteWithArrow(string path, ParquetDataPageVersion version, Compression compression, Encoding halves)
{
    Column[] columns =
    [
        new Column<sbyte>("tiny"),
        new Column<bool?>("flag"),
        new Column<bool>("late"),
        new Column<Half?>("half"),
        new Column<string>("text"),
        new Column<int[]>("sizes"),
    ];
    using var properties = new WriterPropertiesBuilder()
        .DataPageVersion(version)
        .Compression(compression)
        .DisableDictionary()
        .WriteBatchSize(25)
        .DataPagesize(1)
        .Encoding("tiny", Encoding.DeltaBinaryPacked)
        .Encoding("flag", Encoding.Rle)
        .Encoding("late", Encoding.Rle)
        .Encoding("half", halves)
        .Encoding("text", Encoding.DeltaByteArray)
        .Build();
    using var file = new ParquetFileWriter(path, columns, properties);
    using var group = file.AppendRowGroup();
    Write(i => (sbyte)(i - 20));
    Write<bool?>(i => i % 5 > 0 ? i % 3 == 0 : null);
    Write(i => i >= 12);
    Write<Half?>(i => i % 5 > 0 ? (Half)(i / 4.0) : null);
    Write(i => $"größe {i}");
    Write(i => Enumerable.Range(i, i % 3).ToArray());
    file.Close();

    void Write<T>(Func<int, T> value)
    {
        using var column = group.NextColumn().LogicalWriter<T>();
        column.WriteBatch(Enumerable.Range(0, 40).Select(value).ToArray());
    }
}
