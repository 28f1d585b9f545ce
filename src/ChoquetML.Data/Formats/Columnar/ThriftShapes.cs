namespace ChoquetML.Data.Formats.Columnar;

/// <summary>The fields of Parquet's metadata structures, by their ids from 1, as parquet.thrift defines them.</summary>
internal static class ThriftShapes
{
    private static readonly ThriftShape Flag = new(ThriftType.True);
    private static readonly ThriftShape Octet = new(ThriftType.Byte);
    private static readonly ThriftShape Whole = new(ThriftType.Int64);
    private static readonly ThriftShape Real = new(ThriftType.Double);
    private static readonly ThriftShape Bytes = new(ThriftType.Binary);
    private static readonly ThriftShape Marker = Struct();
    private static readonly ThriftShape KeyValue = Struct(Bytes, Bytes);
    private static readonly ThriftShape Statistics = Struct(Bytes, Bytes, Whole, Whole, Bytes, Bytes, Flag, Flag);
    private static readonly ThriftShape Time = Struct(Flag, Struct(Marker, Marker, Marker));

    // csharpier-ignore
    private static readonly ThriftShape LogicalType = Struct(
        Marker, Marker, Marker, Marker, Struct(Whole, Whole), Marker, Time, Time, Marker, Struct(Octet, Flag),
        Marker, Marker, Marker, Marker, Marker, Struct(Octet), Struct(Bytes), Struct(Bytes, Whole));

    // csharpier-ignore
    private static readonly ThriftShape ColumnMetaData = Struct(
        Whole, List(Whole), List(Bytes), Whole, Whole, Whole, Whole, List(KeyValue), Whole, Whole,
        Whole, Statistics, List(Struct(Whole, Whole, Whole)), Whole, Whole, Struct(Whole, List(Whole), List(Whole)),
        Struct(Struct(Real, Real, Real, Real, Real, Real, Real, Real), List(Whole)));

    private static readonly ThriftShape SchemaElement = Struct(
        Whole,
        Whole,
        Whole,
        Bytes,
        Whole,
        Whole,
        Whole,
        Whole,
        Whole,
        LogicalType
    );
    private static readonly ThriftShape ColumnChunk = Struct(
        Bytes,
        Whole,
        ColumnMetaData,
        Whole,
        Whole,
        Whole,
        Whole,
        Marker,
        Bytes
    );
    private static readonly ThriftShape RowGroup = Struct(
        List(ColumnChunk),
        Whole,
        Whole,
        List(Struct(Whole, Flag, Flag)),
        Whole,
        Whole,
        Whole
    );

    public static ThriftShape Footer { get; } =
        Struct(Whole, List(SchemaElement), Whole, List(RowGroup), List(KeyValue), Bytes, List(Struct(Marker)), Marker, Bytes);

    public static ThriftShape PageHeader { get; } =
        Struct(
            Whole,
            Whole,
            Whole,
            Whole,
            Struct(Whole, Whole, Whole, Whole, Statistics),
            Marker,
            Struct(Whole, Whole, Flag),
            Struct(Whole, Whole, Whole, Whole, Whole, Whole, Flag, Statistics)
        );

    private static ThriftShape Struct(params ThriftShape[] fields) => new(ThriftType.Struct, fields);

    private static ThriftShape List(ThriftShape element) => new(ThriftType.List, element);
}

/// <summary>A type, with the fields of a structure or the element of a list.</summary>
internal sealed record ThriftShape(ThriftType Type, params ThriftShape[] Parts);

/// <summary>The type codes of Thrift's compact protocol.</summary>
internal enum ThriftType
{
    Stop,
    True,
    False,
    Byte,
    Int16,
    Int32,
    Int64,
    Double,
    Binary,
    List,
    Struct = 12,
}
