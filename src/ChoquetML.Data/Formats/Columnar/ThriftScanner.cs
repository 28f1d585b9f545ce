namespace ChoquetML.Data.Formats.Columnar;

/// <summary>
/// Checks that metadata has the expected shape and stays within the file. Parquet.Net trusts it, and on a damaged file
/// would allocate whatever is declared, or read past the end for ever.
/// </summary>
/// <param name="stream">Stands at the start of the metadata.</param>
/// <param name="end">The position that it must not pass.</param>
internal sealed class ThriftScanner(Stream stream, long end)
{
    private const int LongList = 15;
    private const int BitsPerByte = 7;

    /// <summary>Reads a structure, and gives its whole numbers, flags and inner structures by their ids.</summary>
    public ThriftFields ReadStruct(ThriftShape shape)
    {
        var fields = new ThriftFields();
        long id = 0;
        while (ReadByte() is not 0 and int header)
        {
            // Parquet.Net skips the fields that a later version has added, but loses its place in an unknown structure.
            Require(shape.Parts.Length > 0);
            id = header >> 4 == 0 ? ReadSigned() : id + (header >> 4);
            var type = (ThriftType)(header & 0xF);
            var expected = id >= 1 && id <= shape.Parts.Length ? shape.Parts[id - 1] : new ThriftShape(Family(type));
            Require(Family(type) == expected.Type);
            if (expected.Type == ThriftType.Struct)
            {
                fields.Structs[id] = ReadStruct(expected);
            }
            else if (expected.Type is ThriftType.Int64 or ThriftType.True)
            {
                fields.Numbers[id] =
                    type == ThriftType.True ? 1
                    : type == ThriftType.False ? 0
                    : ReadSigned();
            }
            else
            {
                Skip(expected);
            }
        }

        return fields;
    }

    private ulong ReadUnsigned()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += BitsPerByte)
        {
            Require(shift < sizeof(ulong) * 8);
            int next = ReadByte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
    }

    public static void Require(bool condition)
    {
        if (!condition)
        {
            throw new ParquetFault("it is damaged");
        }
    }

    private static ThriftType Family(ThriftType type) =>
        type switch
        {
            ThriftType.False => ThriftType.True,
            ThriftType.Int16 or ThriftType.Int32 => ThriftType.Int64,
            _ => type,
        };

    private void Skip(ThriftShape shape)
    {
        switch (shape.Type)
        {
            case ThriftType.Int64:
                ReadUnsigned();
                break;
            case ThriftType.Struct:
                ReadStruct(shape);
                break;
            case ThriftType.List:
                SkipList(shape);
                break;
            default:
                Require(shape.Type is ThriftType.Byte or ThriftType.Double or ThriftType.Binary);
                ulong length =
                    shape.Type == ThriftType.Binary ? ReadUnsigned()
                    : shape.Type == ThriftType.Double ? sizeof(double)
                    : 1UL;
                Require(length <= (ulong)(end - stream.Position));
                stream.Position += (long)length;
                break;
        }
    }

    private void SkipList(ThriftShape shape)
    {
        int header = ReadByte();
        ulong count = header >> 4 == LongList ? ReadUnsigned() : (ulong)(header >> 4);
        var element = shape.Parts is [var known] ? known : new ThriftShape(Family((ThriftType)(header & 0xF)));
        Require(element.Type != ThriftType.List && count <= (ulong)(end - stream.Position));
        for (ulong i = 0; i < count; i++)
        {
            Skip(element);
        }
    }

    private long ReadSigned()
    {
        ulong zigzag = ReadUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private int ReadByte()
    {
        int next = stream.Position < end ? stream.ReadByte() : -1;
        Require(next >= 0);
        return next;
    }
}

/// <summary>Some fields of a Thrift structure, by their ids.</summary>
internal sealed class ThriftFields
{
    public Dictionary<long, long> Numbers { get; } = [];

    public Dictionary<long, ThriftFields> Structs { get; } = [];
}
