using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace ChoquetML.Cli.Input.Formats.Columnar;

/// <summary>A Parquet file of flat columns, read a row group at a time.</summary>
internal sealed class ParquetSource : RowSource
{
    private readonly Stream _file;
    private readonly CancellationToken _cancellation;
    private readonly ParquetReader _reader;
    private readonly ParquetColumn[] _columns;

    public ParquetSource(Stream file, string name, CancellationToken cancellation)
        : base(name)
    {
        _file = file;
        _cancellation = cancellation;
        _reader = Guarded(Open);
        _columns = Guarded(ReadSchema);
        Declared = Declarations.Of(Array.ConvertAll(_columns, column => PandasHints.NameOf(column.Field.Name)));
    }

    public override string Description => "Parquet (messages count each row as a line)";

    public override Declarations Declared { get; }

    public override IEnumerable<RawRow> ReadRows()
    {
        bool[] isNumber = Array.ConvertAll(_columns, column => column.IsNumber);
        long line = 0;
        long characters = 0;
        foreach (var group in _reader.RowGroups.Where(group => group.RowCount > 0))
        {
            var texts = Guarded(() => Read(group));
            for (long row = 0; row < group.RowCount; row++)
            {
                _cancellation.ThrowIfCancellationRequested();
                line++;
                string[] cells = Guarded(() => Array.ConvertAll(texts, column => column.MoveNext() ? column.Current : ""));

                // A dictionary can repeat a long text in every row at no cost.
                long length = cells.Sum(cell => (long)cell.Length);
                characters += length;
                if (length > FileLimits.RowLength || characters > FileLimits.FileBytes)
                {
                    throw Error(
                        line,
                        $"the text passes the limit of {FileLimits.RowLength >> 20} MB for a row or {FileLimits.FileBytes >> 30} GB in all. Save the table without its long texts."
                    );
                }

                yield return new RawRow(line, cells, isNumber);
            }
        }
    }

    private ParquetReader Open()
    {
        ParquetGuard.CheckFooter(_file);
        var options = new ParquetOptions { TreatByteArrayAsString = true };
        return ParquetReader.CreateAsync(_file, options, leaveStreamOpen: true, _cancellation).GetAwaiter().GetResult();
    }

    private ParquetColumn[] ReadSchema()
    {
        var elements = _reader.Metadata!.Schema[1..];
        string[] nested =
        [
            .. TopLevel(elements)
                .Where(element => element.NumChildren > 0 || element.RepetitionType == FieldRepetitionType.REPEATED)
                .Select(element => element.Name),
        ];
        if (nested.Length > 0)
        {
            throw new BadDataException(
                $"{Name} has lists or structures in {Wording.QuoteAll(nested)}. Flatten or remove nested columns."
            );
        }

        ThriftScanner.Require(
            elements.Count > 0
                && elements.Count == _reader.Metadata.Schema[0].NumChildren
                && _reader.RowGroups.All(group => group.RowCount >= 0)
        );
        long rows = _reader.RowGroups.Sum(group => group.RowCount);
        if (!FileLimits.AllowTable(rows, elements.Count))
        {
            throw TooManyCells(rows, elements.Count);
        }

        // As plain whole numbers, dates and decimals are read in every encoding and over their whole range.
        var hints = new PandasHints(_reader.CustomMetadata.GetValueOrDefault("pandas"));
        var meanings = elements.ConvertAll(element => CountMeaning.Of(element, hints));
        foreach (var element in elements.Where((_, column) => meanings[column] is not null))
        {
            element.LogicalType = null;
            element.ConvertedType = null;
        }

        // pandas stores its index last, where it would be taken for the label.
        var all = _reader.Schema.Fields.Select((field, column) => new ParquetColumn((DataField)field, meanings[column]));
        return [.. all.OrderByDescending(column => hints.IsIndex(column.Field.Name))];
    }

    // The schema is a tree, written out depth first.
    private static IEnumerable<SchemaElement> TopLevel(List<SchemaElement> elements)
    {
        long descendants = 0;
        foreach (var element in elements)
        {
            if (descendants == 0)
            {
                yield return element;
            }

            descendants = Math.Max(descendants - 1, 0) + (element.NumChildren ?? 0);
        }
    }

    private IEnumerator<string>[] Read(ParquetRowGroupReader group)
    {
        long bytes = _columns.Sum(column =>
            ParquetGuard.CheckPages(_file, group.GetMetadata(column.Field)!.MetaData!, group.RowCount)
        );
        return bytes <= FileLimits.BufferedBytes
            ? Array.ConvertAll(_columns, column => column.Read(group, _cancellation))
            : throw new BadDataException(
                $"{Name} has a row group that unpacks to more than the limit of {FileLimits.BufferedBytes >> 30} GB. Save it with smaller row groups."
            );
    }

    // A damaged file surfaces from the reader as almost any kind of exception.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (BadDataException or OperationCanceledException))
        {
            throw new BadDataException(
                $"{Name} cannot be read as Parquet ({error.Message.TrimEnd('.')}). Save it again, or as CSV.",
                error
            );
        }
    }
}
