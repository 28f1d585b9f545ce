using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>A Parquet file, read a row group at a time.</summary>
internal sealed class ParquetSource : RowSource
{
    // Parquet.Net walks the schema by recursion.
    private const int MostGroups = 1000;

    private readonly ParquetPages _pages;
    private readonly CancellationToken _cancellation;
    private readonly ParquetReader _reader;
    private readonly ParquetColumn[] _columns;

    public ParquetSource(Stream file, string name, CancellationToken cancellation)
        : base(name)
    {
        _pages = new ParquetPages(file);
        _cancellation = cancellation;
        _reader = Guarded(Open);
        _columns = Guarded(ReadSchema);
        Declared = Declarations.Of(Array.ConvertAll(_columns, column => PandasHints.NameOf(column.Name)));
    }

    public string[] Lists => [.. _columns.Where(column => column.IsList).Select(column => column.Name)];

    /// <summary>The columns whose values cannot be cells: maps, lists of structures or of lists, and binary data.</summary>
    public List<string> LeftOut { get; } = [];

    public override string Description => "Parquet (messages count each row as a line)";

    public override Declarations Declared { get; }

    private IEnumerable<ParquetRowGroupReader> Groups => _reader.RowGroups.Where(group => group.RowCount > 0);

    public override IEnumerable<RawRow> ReadRows()
    {
        bool[] isNumber = Array.ConvertAll(_columns, column => column.IsNumber);
        long line = 0;
        long characters = 0;
        foreach (var group in Groups)
        {
            var texts = Guarded(() => Read(group));
            for (long row = 0; row < group.RowCount; row++)
            {
                _cancellation.ThrowIfCancellationRequested();
                line++;
                string[] cells = Guarded(() =>
                    Array.ConvertAll(texts, column =>
                        column.MoveNext() ? column.Current : throw new ParquetFault("it is damaged")
                    )
                );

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
        _pages.ShowFooter();
        var options = new ParquetOptions { TreatByteArrayAsString = false };
        return ParquetReader.CreateAsync(_pages.Shown, options, leaveStreamOpen: true, _cancellation).GetAwaiter().GetResult();
    }

    private ParquetColumn[] ReadSchema()
    {
        var elements = _reader.Metadata!.Schema;
        ThriftScanner.Require(
            elements.Count > 1
                && elements.Sum(element => (long)(element.NumChildren ?? 0)) == elements.Count - 1
                && _reader.RowGroups.All(group => group.RowCount >= 0)
        );
        long rows = _reader.RowGroups.Sum(group => group.RowCount);
        var leaves = elements.FindAll(element => element.Type is not null);
        if (!FileLimits.AllowTable(rows, leaves.Count))
        {
            throw TooManyCells(rows, leaves.Count);
        }

        if (elements.Count - leaves.Count > MostGroups)
        {
            throw new ParquetFault($"it has more than the limit of {Phrase.Count(MostGroups, "list")} and structures");
        }

        var hints = new PandasHints(_reader.CustomMetadata.GetValueOrDefault("pandas"));
        var types = leaves.ToDictionary(leaf => leaf, TakeLogicalType);
        var columns = new List<ParquetColumn>();
        foreach (var (name, leaf) in _reader.Schema.Fields.SelectMany(field => Flatten(field, parent: null)))
        {
            var column = leaf is null ? null : new ParquetColumn(name, leaf, types[leaf.SchemaElement!], hints, _pages);
            if (column is not null && FitsCells(column))
            {
                columns.Add(column);
            }
            else
            {
                LeftOut.Add(name);
            }
        }

        // pandas stores its index last, where it would be taken for the label.
        return columns.Count > 0
            ? [.. columns.OrderByDescending(column => hints.IsIndex(column.Name))]
            : throw new TableException(
                $"{Name} has only columns whose values cannot be cells: {Phrase.QuoteAll(LeftOut)}. Flatten them."
            );
    }

    // Leaves Parquet.Net the physical type alone. It takes the bit width of run-length booleans from their length.
    private static SchemaElement TakeLogicalType(SchemaElement leaf)
    {
        var type = new SchemaElement
        {
            Name = leaf.Name,
            Type = leaf.Type,
            LogicalType = leaf.LogicalType,
            ConvertedType = leaf.ConvertedType,
            Scale = leaf.Scale,
        };
        leaf.LogicalType = null;
        leaf.ConvertedType = null;
        leaf.TypeLength = leaf.Type == Parquet.Meta.Type.BOOLEAN ? 1 : leaf.TypeLength;
        return type;
    }

    private static IEnumerable<(string Name, DataField? Leaf)> Flatten(Field field, string? parent)
    {
        string name = NestedValues.NameOf(parent, field.Name);
        return field is StructField { SchemaElement.LogicalType: null } structure
            ? structure.Fields.SelectMany(member => Flatten(member, name))
            : [(name, ((field as ListField)?.Item ?? field) is DataField { MaxRepetitionLevel: <= 1 } leaf ? leaf : null)];
    }

    private bool FitsCells(ParquetColumn column) =>
        Groups.All(group => column.ChunkIn(group).NumValues <= FileLimits.Rows)
        && !Groups.Take(1).Any(group => column.IsBinaryIn(group, _cancellation));

    private IEnumerator<string>[] Read(ParquetRowGroupReader group)
    {
        var chunks = Array.ConvertAll(_columns, column => column.ChunkIn(group));
        return chunks.Sum(_pages.SizeOf) <= FileLimits.BufferedBytes && chunks.Sum(chunk => chunk.NumValues) <= FileLimits.Cells
            ? Array.ConvertAll(_columns, column => column.Read(group, _cancellation))
            : throw new TableException(
                $"{Name} has a row group that unpacks to more than the limit of {FileLimits.BufferedBytes >> 30} GB or {Phrase.Count(FileLimits.Cells, "value")}. Save it with smaller row groups."
            );
    }

    // A damaged file surfaces from the reader as almost any kind of exception.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (TableException or OperationCanceledException))
        {
            string cause = error is ParquetFault ? error.Message : "it is damaged, or laid out in a way that is not supported";
            throw new TableException($"{Name} cannot be read as Parquet: {cause}. Save it again, or as CSV.", error);
        }
    }
}
