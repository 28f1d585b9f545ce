using System.Globalization;
using System.Text;
using ChoquetML.Cli.Input;
using ChoquetML.Parsing;
using ChoquetML.Schemas;
using ChoquetML.Tables;

namespace ChoquetML.Testing;

/// <summary>Reads files as the tool does.</summary>
internal static partial class Files
{
    public static (Dataset Table, string Notices) Load(
        string text,
        TableOptions? reading = null,
        ColumnOptions? columns = null
    ) => Load(Encoding.UTF8.GetBytes(text), reading, columns);

    public static (Dataset Table, string Notices) Load(byte[] bytes, TableOptions? reading = null, ColumnOptions? columns = null)
    {
        var notices = new RecordedNotices();
        var table = notices.Read(
            options => TableReader.Open(new MemoryStream(bytes), "data", options),
            reading,
            reader => TrainingFile.Load(reader, columns ?? new(), notices)
        );
        return (table, notices.ToString());
    }

    /// <summary>A table's cells with commas between them and bars between rows, the label last.</summary>
    public static string Cells(this Dataset table)
    {
        string[][] columns = [.. table.Schema.Encoders.Select(column => table.Texts(column.Name))];
        IEnumerable<string> Label(int row) =>
            table.Label switch
            {
                CategoryLabels classes => [classes[row]],
                NumberLabels numbers => [numbers.Values[row].ToString(CultureInfo.InvariantCulture)],
                _ => [],
            };
        return string.Join(
            '|',
            table.AllRows().Select(row => string.Join(',', columns.Select(cells => cells[row]).Concat(Label(row))))
        );
    }

    /// <summary>A feature column's texts, or its amounts: numbers, days or seconds from the origin.</summary>
    public static string[] Texts(this Dataset table, string name)
    {
        var column = table.Schema.Encoders.Single(each => each.Name == name);
        var source = new ColumnMatch(table.Schema, table.Table.Schema)[name]!;
        string TextOf(object? key) =>
            column is ValueEncoder values
                ? new ColumnConversion(name, name, values.Format)
                    .Apply((double?)key ?? double.NaN)
                    .ToString(CultureInfo.InvariantCulture)
                : (string?)key ?? "";
        return Array.ConvertAll(table.Table.Read(source, column.Keys), TextOf);
    }

    public static float[] Amounts(this Dataset table, int feature = 0) =>
        Array.ConvertAll(table.Texts(table.Schema.FeatureColumns[feature]), text =>
            float.Parse(text, CultureInfo.InvariantCulture)
        );

    public static string Names(this Dataset table) => string.Join(',', table.Schema.FeatureColumns.Append(table.Label!.Name));
}

internal sealed class RecordedNotices : INotices
{
    private readonly List<string> _lines = [];

    /// <summary>Reads a file, with its notices and failures in the tool's words.</summary>
    public T Read<T>(Func<TableOptions, TableReader> open, TableOptions? options, Func<TableReader, T> read)
    {
        try
        {
            using var reader = open((options ?? new()) with { OnNotice = notice => this.Tell(notice) });
            return read(reader);
        }
        catch (TableException error)
        {
            throw FlagAdvice.ToFailure(error);
        }
    }

    public void Note(string message) => _lines.Add("note: " + message);

    public void Warn(string message) => _lines.Add("warning: " + message);

    public override string ToString() => string.Join('\n', _lines);
}
