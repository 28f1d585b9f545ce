using System.Diagnostics;

namespace ChoquetML.Serving;

/// <summary>The steps that a program has put before the trainer, and the columns of a table that feed them.</summary>
internal sealed class ProgramSteps
{
    // No file has more columns.
    private const int MostSlots = 10_000;

    private readonly DataViewSchema _input;
    private readonly bool _startsWithSchema;

    // For each input column, the table's columns that fill it: one, a vector's several, or none if it is not read.
    private readonly List<ColumnEncoder[]> _sources = [];

    public ProgramSteps(DataViewSchema input, ITransformer[] steps, string features)
    {
        _input = input;
        Steps = new(steps);
        var mapper = ((ITransformer)Steps).GetRowToRowMapper(input);
        var needed = mapper.GetDependencies([mapper.OutputSchema[features]]).Select(column => column.Name).ToHashSet();
        var own = (steps.FirstOrDefault() as TableFeaturizingTransformer)?.Schema;
        if (own is not null && ReadsCells(own) && needed.IsSubsetOf(own.FeatureColumns))
        {
            (Schema, _startsWithSchema) = (own, true);
            return;
        }

        var names = new List<string>();
        foreach (var column in input)
        {
            string[] slots = NamesOf(column, names.Count);
            names.AddRange(slots);
            bool isRead = needed.Contains(column.Name) && !column.IsHidden;
            _sources.Add(isRead ? Array.ConvertAll(slots, name => EncoderOf(name, column)) : []);
        }

        ColumnEncoder[] encoders = [.. _sources.SelectMany(sources => sources).DistinctBy(encoder => encoder.Name)];
        Schema = new(features, encoders, null, [.. names.Select(name => (name, (string?)null))]);
    }

    public TableSchema Schema { get; }

    public TransformerChain<ITransformer> Steps { get; }

    public static bool ReadsCells(TableSchema schema) => !schema.Encoders.OfType<VectorEncoder>().Any();

    /// <summary>A view of some columns without rows.</summary>
    public static IDataView NoRows(DataViewSchema schema)
    {
        var empty = new Table(new("", new LineNumbers(), _ => { }), []);
        return new AppendingMapper(empty.Schema, [.. schema.Select(Unread)]).Over(empty);
    }

    /// <summary>The columns that fill a vector of the input, which has this name in any casing; none if there is no such vector.</summary>
    public IEnumerable<string> SlotsOf(string vector) =>
        _input
            .Zip(_sources)
            .Where(each =>
                each.First.Type is VectorDataViewType && CellText.LooseKey(each.First.Name) == CellText.LooseKey(vector)
            )
            .SelectMany(each => each.Second, (_, encoder) => encoder.Name);

    public IDataView Transform(Table table)
    {
        var match = new ColumnMatch(Schema, table.Schema);
        var added = _startsWithSchema
            ? _input.Where(column => match[column.Name] is null && column.Name != Schema.Label?.Name).Select(Unread)
            : _input.Select(column => _sources[column.Index] is [] ? Unread(column) : Filled(column, match));
        return Steps.Transform(new AppendingMapper(table.Schema, [.. added]).Over(table));
    }

    /// <summary>A column that the steps expect, though the features do not depend on it.</summary>
    private static DerivedColumn Unread(DataViewSchema.Column column) =>
        new(column.Name, column.Type, [], _ => throw new UnreachableException(), column.Annotations);

    private static string[] NamesOf(DataViewSchema.Column column, int position) =>
        column.Type is not VectorDataViewType { Size: > 0 and <= MostSlots and int size } ? [column.Name]
        : Annotation.Texts(column, Annotation.SlotNames) is var names
        && names.Where(name => name.Length > 0).Distinct().Count() == size
            ? names
        : [.. Enumerable.Range(position, size).Select(ColumnMatch.NameAt)];

    private static ColumnEncoder EncoderOf(string name, DataViewSchema.Column column) =>
        column.Type switch
        {
            TextDataViewType => new CategoryEncoder(name, [], MissingWords.Default),
            BooleanDataViewType => new CategoryEncoder(name, [bool.FalseString, bool.TrueString], MissingWords.Default),
            _ when column.Type is NumberDataViewType
                    || (VectorEncoder.CanCopy(column.Type) && column.Type is VectorDataViewType { Size: <= MostSlots }) =>
                ValueEncoder.OfNumber(name, MissingWords.Default.PlainFormat),
            _ => throw new NotSupportedException(
                $"The model takes the column {Phrase.Quote(column.Name)} as {column.Type}, but a table can supply only numbers, Booleans, vectors of floats and text. Start the pipeline with FeaturizeTable."
            ),
        };

    /// <summary>A column of whole numbers, doubles or Booleans. Only a double can be missing.</summary>
    private static DerivedColumn Converted<T>(DataViewSchema.Column column, ColumnSource source, ColumnEncoder encoder) =>
        DerivedColumn.Of<T>(column.Name, column.Type, source.Columns, row =>
        {
            var read = encoder is ValueEncoder ? source.Texts(row) : encoder.Keys(row, source);
            return () =>
            {
                try
                {
                    object? cell =
                        read() is string { Length: > 0 } text ? text
                        : typeof(T) == typeof(double) ? "NaN"
                        : "";
                    return (T)Convert.ChangeType(cell, typeof(T), CultureInfo.InvariantCulture);
                }
                catch (Exception error) when (error is FormatException or OverflowException)
                {
                    throw source.Error(row, $"the model needs a value of the type {column.Type}.");
                }
            };
        });

    private DerivedColumn Filled(DataViewSchema.Column column, ColumnMatch match)
    {
        var encoders = _sources[column.Index];
        DataViewSchema.Column[] sources = [.. encoders.SelectMany(encoder => match[encoder.Name]!.Columns)];
        Func<double> Numbers(DataViewRow row, ColumnEncoder encoder) => ((ValueEncoder)encoder).Values(row, match[encoder.Name]!);
        var filled = column.Type switch
        {
            TextDataViewType => DerivedColumn.OfTexts(column.Name, sources, row =>
            {
                var read = encoders[0].Keys(row, match[encoders[0].Name]!);
                return () => (string?)read() ?? "";
            }),
            VectorDataViewType => DerivedColumn.Of<VBuffer<float>>(column.Name, column.Type, sources, row =>
            {
                var slots = Array.ConvertAll(encoders, encoder => Numbers(row, encoder));
                return () => new(slots.Length, Array.ConvertAll(slots, read => (float)read()));
            }),
            _ when column.Type == NumberDataViewType.Single => DerivedColumn.OfNumbers(column.Name, sources, row =>
                Numbers(row, encoders[0])
            ),
            _ => column.Type.Bind(Converted<int>)(column, match[encoders[0].Name]!, encoders[0]),
        };
        return filled with { Annotations = column.Annotations };
    }
}
