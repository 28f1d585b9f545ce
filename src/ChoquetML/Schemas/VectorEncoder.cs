namespace ChoquetML.Schemas;

/// <summary>Copies a vector that an earlier step has made, with the names of its slots and its marks of one-hot groups.</summary>
internal sealed class VectorEncoder(string name, string[] slotNames, int[] ranges) : ColumnEncoder(name)
{
    public override ColumnRole Role => ColumnRole.Vector;

    public override int SlotCount => slotNames.Length;

    public override IEnumerable<string> SlotNames =>
        slotNames.Select((slot, place) => slot.Length > 0 ? $"{Name}.{slot}" : Text.Of($"{Name}[{place}]"));

    public static bool CanCopy(DataViewType type) =>
        type is VectorDataViewType { IsKnownSize: true } vector && vector.ItemType == NumberDataViewType.Single;

    public static VectorEncoder Of(DataViewSchema.Column column)
    {
        int size = ((VectorDataViewType)column.Type).Size;
        string[] names = Annotation.Texts(column, Annotation.SlotNames);
        return new(
            column.Name,
            names.Length == size ? names : [.. Enumerable.Repeat("", size)],
            [.. Annotation.Of<VBuffer<int>>(column, Annotation.CategoricalSlotRanges).DenseValues()]
        );
    }

    public static VectorEncoder Read(string name, ModelReader reader)
    {
        string[] names = reader.List("slots", int.MaxValue, () => reader.Text("slots"));
        ModelReader.Require(names.Length > 0, "slots");
        return new(name, names, reader.Array("slots", null, 0, names.Length - 1));
    }

    public override void Write(ModelWriter writer)
    {
        writer.List(slotNames, writer.Text);
        writer.Array<int>(ranges);
    }

    public override IEnumerable<KnownFeature> Features(int firstSlot) => [];

    public override IEnumerable<int> CategoricalRanges(int firstSlot) => ranges.Select(slot => firstSlot + slot);

    public override Action<SlotWriter> Open(DataViewRow row, ColumnSource source, int firstSlot)
    {
        var getter = row.GetGetter<VBuffer<float>>(source.Column!.Value);
        VBuffer<float> vector = default;
        return slots =>
        {
            getter(ref vector);
            if (vector.Length != SlotCount)
            {
                throw new InvalidOperationException(
                    Text.Of(
                        $"Row {row.Position} (counted from 0) has {vector.Length} values in '{Name}', but training had {SlotCount}. Give every row that many."
                    )
                );
            }

            var values = vector.GetValues();
            for (int i = 0; i < values.Length; i++)
            {
                slots.Add(firstSlot + (vector.IsDense ? i : vector.GetIndices()[i]), values[i]);
            }
        };
    }

    public override Func<object?> Keys(DataViewRow row, ColumnSource source) =>
        throw new NotSupportedException("A vector is no cell of a table.");

    public override Tensor? Export(IOnnxTarget target, Tensor source, DataViewType type) => source.AsNumber.Shaped(-1, SlotCount);

    public override bool Takes(DataViewType type) => CanCopy(type) && ((VectorDataViewType)type).Size == SlotCount;
}
