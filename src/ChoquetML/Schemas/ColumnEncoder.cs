namespace ChoquetML.Schemas;

/// <summary>Writes one column's block of slots. A new kind of column is a subclass, and a line in <see cref="TableSchema"/>.</summary>
internal abstract class ColumnEncoder(string name)
{
    public string Name => name;

    public abstract ColumnRole Role { get; }

    public abstract int SlotCount { get; }

    public abstract IEnumerable<string> SlotNames { get; }

    /// <summary>The features in the block, whose first slot is given.</summary>
    public abstract IEnumerable<KnownFeature> Features(int firstSlot);

    /// <summary>The ranges of one-hot slots in the block, each as its first and its last slot.</summary>
    public virtual IEnumerable<int> CategoricalRanges(int firstSlot) =>
        Features(firstSlot)
            .Where(each => each.Categories > 0)
            .SelectMany(each => new[] { each.FirstSlot, each.FirstSlot + each.Categories - 1 });

    /// <summary>Makes what writes the block for the current row.</summary>
    public abstract Action<SlotWriter> Open(DataViewRow row, ColumnSource source, int firstSlot);

    /// <summary>Reads the current row's value as an object that equal values share; null if it is missing.</summary>
    public abstract Func<object?> Keys(DataViewRow row, ColumnSource source);

    /// <summary>The block in a graph, or null if the graph cannot make it from a column of that type.</summary>
    public abstract Tensor? Export(IOnnxTarget target, Tensor source, DataViewType type);

    /// <summary>Encoders of the same slots that a graph can hold, since their columns have been converted beforehand.</summary>
    public virtual IEnumerable<ColumnEncoder> AfterConversion() => [this];

    public abstract void Write(ModelWriter writer);

    /// <summary>A file's column may be text in one file and numbers in the next, so any plain type will do.</summary>
    public virtual bool Takes(DataViewType type) => CellReader.CanRead(type);
}

/// <summary>Collects the slots of one row in rising order. Those that are passed over are 0, and cost nothing.</summary>
internal sealed class SlotWriter(int length)
{
    // A sparse vector takes an index beside each value.
    private const int SlotsPerStoredValue = 2;

    private readonly List<int> _indices = [];
    private readonly List<float> _values = [];

    public void Add(int slot, float value)
    {
        _indices.Add(slot);
        _values.Add(value);
    }

    public void Clear()
    {
        _indices.Clear();
        _values.Clear();
    }

    public void CopyTo(ref VBuffer<float> vector)
    {
        bool isDense = length <= SlotsPerStoredValue * _values.Count;
        var editor = VBufferEditor.Create(ref vector, length, isDense ? length : _values.Count);
        if (isDense)
        {
            editor.Values.Clear();
            for (int i = 0; i < _values.Count; i++)
            {
                editor.Values[_indices[i]] = _values[i];
            }
        }
        else
        {
            CollectionsMarshal.AsSpan(_indices).CopyTo(editor.Indices);
            CollectionsMarshal.AsSpan(_values).CopyTo(editor.Values);
        }

        vector = editor.Commit();
    }
}
