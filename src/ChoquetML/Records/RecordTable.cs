using ChoquetML.Inference;

namespace ChoquetML.Records;

/// <summary>Makes a table of records. Each value becomes the cell that a file would have for it, and a null an empty one.</summary>
internal sealed class RecordTable(CellSource source)
{
    private readonly Dictionary<string, Column> _columns = [];

    /// <summary>A field that holds neither a plain value nor a list of numbers is left out.</summary>
    public static Table Of(IEnumerable<IEnumerable<(string Name, object? Value)>> records)
    {
        var table = new RecordTable(new(null, new LineNumbers(), _ => { }));
        foreach (var record in records)
        {
            table.Add(record.SelectMany(field => field.Value is object?[] list ? Fields.OfList(field.Name, list) : [field]));
        }

        return table.Finish();
    }

    public void Add(IEnumerable<(string Name, object? Value)> record)
    {
        int row = source.Lines.Count;
        source.Lines.Add(row);
        foreach (var (name, value) in record)
        {
            if (!_columns.TryGetValue(name, out var column))
            {
                _columns[name] = column = new(new(source, name, new(_columns.Count)));
            }

            if (column.Count > row)
            {
                throw source.Unusable($"two fields are called {Phrase.Quote(name)}. Give each a name of its own.");
            }

            column.FillTo(row);
            column.Add(value);
        }
    }

    public Table Finish()
    {
        bool IsList(string name) => _columns.ContainsKey($"{name}.1") && !_columns[name].Cells.HasText;
        Column[] kept = [.. _columns.Values.Where(column => column.IsPlain && !IsList(column.Cells.Name))];
        Array.ForEach(kept, column => column.Finish(source.Lines.Count));
        PlainTypes.Assign(
            [.. kept.Select(column => column.Cells).Where(cells => cells.Origin.HasStoredNumbers)],
            CancellationToken.None
        );
        return new(source, Array.ConvertAll(kept, column => column.Cells));
    }

    private sealed class Column(CellColumn cells)
    {
        private readonly HashSet<Type> _types = [];

        public CellColumn Cells => cells;

        public int Count { get; private set; }

        public bool IsPlain => _types.All(Fields.IsPlain);

        public void Add(object? value)
        {
            bool isPlain = value is not null && Fields.IsPlain(value.GetType());
            cells.Add(isPlain ? CellText.Clean(CellReader.TextOf(value)) : "");
            Count++;
            if (value is not null)
            {
                _types.Add(value.GetType());
            }
        }

        public void FillTo(int rows)
        {
            while (Count < rows)
            {
                Add(null);
            }
        }

        public void Finish(int rows)
        {
            FillTo(rows);
            if (_types.Count > 0 && _types.All(Fields.IsNumber))
            {
                cells.Origin = cells.Origin with { HasStoredNumbers = true, StatedMark = '.' };
            }
            else if (_types.SetEquals([typeof(bool)]))
            {
                var texts = cells.Texts.GetEnumerator();
                cells.Values = Enumerable
                    .Range(0, rows)
                    .Select(row => bool.TryParse(texts.At(row).Span, out bool truth) ? truth : (bool?)null)
                    .ToArray();
            }
        }
    }
}
