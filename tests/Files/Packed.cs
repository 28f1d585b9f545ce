using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace ChoquetML.Testing;

/// <summary>Makes binary files in memory.</summary>
internal static class Packed
{
    public static byte[] Gzip(byte[] content)
    {
        var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return bytes.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] files) =>
        Zip(CompressionLevel.Optimal, [.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))]);

    public static byte[] Zip(CompressionLevel level, params (string Name, byte[] Content)[] files)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static (DataField, Func<ParquetRowGroupWriter, Task>) Column<T>(string name, params T?[] values)
        where T : struct => Column(new DataField<T?>(name), values);

    public static (DataField, Func<ParquetRowGroupWriter, Task>) Column<T>(DataField field, params T?[] values)
        where T : struct => (field, group => group.WriteAsync<T>(field, values.AsMemory()));

    public static (DataField, Func<ParquetRowGroupWriter, Task>) Texts(string name, params string?[] values)
    {
        var field = new DataField<string>(name);
        return (field, group => group.WriteAsync(field, values!));
    }

    public static byte[] Parquet(params (DataField Field, Func<ParquetRowGroupWriter, Task> Write)[] columns) =>
        Parquet(CompressionMethod.Snappy, pandas: null, groups: 1, columns);

    /// <summary>A Parquet file whose row groups all hold the same rows.</summary>
    public static byte[] Parquet(
        CompressionMethod compression,
        string? pandas,
        int groups,
        params (DataField Field, Func<ParquetRowGroupWriter, Task> Write)[] columns
    )
    {
        async Task<byte[]> Write()
        {
            var bytes = new MemoryStream();
            var schema = new ParquetSchema(columns.Select(column => column.Field));
            await using (
                var writer = await ParquetWriter.CreateAsync(
                    schema,
                    bytes,
                    new ParquetOptions { CompressionMethod = compression }
                )
            )
            {
                writer.CustomMetadata = pandas is null ? [] : new Dictionary<string, string> { ["pandas"] = pandas };
                for (int i = 0; i < groups; i++)
                {
                    using var group = writer.CreateRowGroup();
                    foreach (var column in columns)
                    {
                        await column.Write(group);
                    }
                }
            }

            return bytes.ToArray();
        }

        return Task.Run(Write).GetAwaiter().GetResult();
    }
}
