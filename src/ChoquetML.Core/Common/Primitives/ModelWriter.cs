using System.Buffers;
using System.Text;

namespace ChoquetML.Core.Common.Primitives;

/// <summary>Writes the little-endian values that <see cref="ModelReader"/> reads.</summary>
internal sealed class ModelWriter
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    public ReadOnlySpan<byte> Written => _bytes.WrittenSpan;

    public void Int(int value) => Raw<int>([value]);

    public void Number(double value) => Raw<double>([value]);

    public void Flag(bool value) => Int(value ? 1 : 0);

    public void Choice<T>(T value)
        where T : struct, Enum => Int((int)(object)value);

    public void Text(string value) => Array<byte>(Encoding.UTF8.GetBytes(value));

    public void Array<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Int(values.Length);
        Raw(values);
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Int(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    /// <summary>A part that a reader can pass over, and read later.</summary>
    public void Section(Action<ModelWriter> write)
    {
        var part = new ModelWriter();
        write(part);
        Array(part.Written);
    }

    private void Raw<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ModelReader.RequireLittleEndian();
        _bytes.Write(MemoryMarshal.AsBytes(values));
    }
}
