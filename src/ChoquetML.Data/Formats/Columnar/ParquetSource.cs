using System.Text.Json.Nodes;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>A Parquet file, read a row group at a time.</summary>
internal sealed class ParquetSource : RowSource
{
    private const string UnnamedIndex = "__index_level_";
    private readonly CancellationToken _cancellation;
    private readonly ParquetReader _reader;
    private readonly ParquetColumn[] _columns;
    private readonly List<string> _leftOut = [];

    public ParquetSource(Stream file, string name, CancellationToken cancellation)
        : base(name)
    {
        (_cancellation, Description) = (cancellation, "Parquet (messages count each row as a line)");
        var options = new ParquetOptions { TreatByteArrayAsString = false };
        Task<ParquetReader> Open() => ParquetReader.CreateAsync(file, options, leaveStreamOpen: true, cancellation);
        _reader = Guarded(() => Open().GetAwaiter().GetResult());
        _columns = Guarded(ReadSchema);
        string[] names = Array.ConvertAll(_columns, column => IsUnnamedIndex(column) ? "" : column.Name);
        string[] lists = [.. _columns.Where(column => column.IsList).Select(column => column.Name)];
        Declared = Declarations.Of(names) with { Lists = lists, LeftOut = _leftOut };
    }

    private IEnumerable<ParquetRowGroupReader> Groups => _reader.RowGroups.Where(group => group.RowCount > 0);

    public override IEnumerable<RawRow> ReadRows()
    {
        bool[] isNumber = Array.ConvertAll(_columns, column => column.IsNumber);
        long line = 0;
        foreach (var group in Groups)
        {
            var texts = Array.ConvertAll(_columns, column => column.Read(group).GetEnumerator());
            Func<string[]> next = () =>
                Array.ConvertAll(texts, column => column.MoveNext() ? column.Current : throw new EndOfStreamException());
            for (long row = 0; row < group.RowCount; row++)
            {
                _cancellation.ThrowIfCancellationRequested();
                yield return new(++line, Guarded(next), isNumber);
            }
        }
    }

    private static bool IsUnnamedIndex(ParquetColumn column) => column.Name.StartsWith(UnnamedIndex, StringComparison.Ordinal);

    // Leaves Parquet.Net the physical type alone.
    private static SchemaElement TakeLogicalType(SchemaElement leaf)
    {
        var type = new SchemaElement { Type = leaf.Type, Scale = leaf.Scale };
        (type.LogicalType, leaf.LogicalType) = (leaf.LogicalType, null);
        (type.ConvertedType, leaf.ConvertedType) = (leaf.ConvertedType, null);
        return type;
    }

    private static IEnumerable<(string Name, DataField? Leaf)> Flatten(Field field, string? parent)
    {
        string name = NestedValues.NameOf(parent, CellText.Clean(field.Name));
        return field is StructField { SchemaElement.LogicalType: null } structure
            ? structure.Fields.SelectMany(member => Flatten(member, name))
            : [(name, ((field as ListField)?.Item ?? field) is DataField { MaxRepetitionLevel: <= 1 } leaf ? leaf : null)];
    }

    private ParquetColumn[] ReadSchema()
    {
        var leaves = _reader.Metadata!.Schema.Where(element => element.Type is not null);
        var types = leaves.ToDictionary(leaf => leaf, TakeLogicalType);
        CheckSize(Groups.Sum(group => group.RowCount), types.Count);
        var fields = _reader.Schema.Fields.SelectMany(field => Flatten(field, parent: null)).ToList();
        if (fields.CountBy(field => field.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new TableException($"{Name} has several columns called {Phrase.Quote(repeated)}. Give each a name of its own.");
        }

        var pandas = JsonNode.Parse(_reader.CustomMetadata.GetValueOrDefault("pandas") ?? "{}");
        var described = pandas?["columns"]?.AsArray() ?? [];
        var numpyTypes = described.ToLookup(column => $"{column?["field_name"]}", column => $"{column?["numpy_type"]}");
        var indexes = (pandas?["index_columns"]?.AsArray() ?? []).Select(index => $"{index}").ToHashSet();
        ParquetColumn ColumnOf(string name, DataField leaf) =>
            new(name, leaf, types[leaf.SchemaElement!], numpyTypes[name].FirstOrDefault());
        var columns = fields
            .Where(field => field.Leaf is not null)
            .Select(field => ColumnOf(field.Name, field.Leaf!))
            .Where(column => !Groups.Take(1).Any(column.IsBinaryIn))
            .ToList();
        _leftOut.AddRange(fields.Select(field => field.Name).Except(columns.Select(column => column.Name)));

        // pandas stores its index last, where it would be taken for the label.
        return columns.Count > 0
            ? [.. columns.OrderByDescending(column => indexes.Contains(column.Name) || IsUnnamedIndex(column))]
            : throw new TableException($"{Name} has only nested or binary columns: {Phrase.QuoteAll(_leftOut)}.");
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
            string cause = error switch
            {
                ParquetFault => error.Message,
                NotImplementedException => "it has lists in pages of version 2, or is packed with LZO",
                _ => "it is damaged, cut short or encoded in a rare way",
            };
            throw new TableException($"{Name} cannot be read as Parquet: {cause}. Save it with default settings.", error);
        }
    }
}
