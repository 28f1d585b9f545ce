using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace ChoquetML.Core.Common.Primitives;

/// <summary>Reads untrusted model bytes. Every size is held against the bytes that remain before anything is allocated.</summary>
internal sealed class ModelReader(byte[] bytes)
{
    /// <summary>Far beyond any fitted value, and small enough that products of saved values stay finite.</summary>
    public const double Largest = 1e60;

    private int _position;

    /// <summary>The format of the bytes, for readers whose layout has changed.</summary>
    public int Version { get; init; }

    public static InvalidDataException Damaged(string cause) =>
        new($"The ChoquetML model is damaged: {cause}. Restore the file from a copy, or train and save the model again.");

    public static void Require([DoesNotReturnIf(false)] bool condition, string what)
    {
        if (!condition)
        {
            throw Damaged($"it has invalid {what}");
        }
    }

    public static void RequireAscending<T>(T[] values, int fewest, string what)
        where T : INumber<T> =>
        Require(values.Length >= fewest && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second), what);

    public static void RequireLittleEndian()
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("ChoquetML models can be saved and loaded on little-endian processors only.");
        }
    }

    public int Int(string what, int low = 0, int high = int.MaxValue)
    {
        int value = MemoryMarshal.Read<int>(Take(sizeof(int), what));
        Require(value >= low && value <= high, what);
        return value;
    }

    public double Number(string what, double low = 0, double high = Largest)
    {
        double value = MemoryMarshal.Read<double>(Take(sizeof(double), what));
        Require(value >= low && value <= high, what);
        return value;
    }

    public bool Flag(string what) => Int(what, 0, 1) == 1;

    public T Choice<T>(string what)
        where T : struct, Enum
    {
        var value = (T)(object)Int(what);
        Require(Enum.IsDefined(value), what);
        return value;
    }

    public string Text(string what) => Encoding.UTF8.GetString(Take(Int(what), what));

    /// <summary>Reads an array with values in a range, and of the given length if there is one.</summary>
    public T[] Array<T>(string what, long? length, T low, T high)
        where T : unmanaged, INumber<T>
    {
        var values = Array<T>(what, length);
        foreach (var value in values)
        {
            Require(value >= low && value <= high, what);
        }

        return values;
    }

    public T[] Array<T>(string what, long? length)
        where T : unmanaged
    {
        int count = Int(what);
        Require(count == (length ?? count), what);
        return MemoryMarshal.Cast<byte, T>(Take((long)count * Unsafe.SizeOf<T>(), what)).ToArray();
    }

    public T[] List<T>(string what, int most, Func<T> read)
    {
        var items = new List<T>();
        int count = Int(what, 0, most);
        while (items.Count < count)
        {
            items.Add(read());
        }

        return [.. items];
    }

    /// <summary>A part that is read only when it is needed; null if it is empty.</summary>
    public ModelReader? Section(string what) => Array<byte>(what, null) is [_, ..] part ? new(part) { Version = Version } : null;

    public void RequireEnd() => Require(_position == bytes.Length, "bytes after its end");

    private ReadOnlySpan<byte> Take(long count, string what)
    {
        RequireLittleEndian();
        if (count > bytes.Length - _position)
        {
            throw Damaged($"it ends inside its {what}");
        }

        _position += (int)count;
        return bytes.AsSpan(_position - (int)count, (int)count);
    }
}
