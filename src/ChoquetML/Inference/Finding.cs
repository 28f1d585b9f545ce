namespace ChoquetML.Inference;

/// <summary>What one column's own values show. The other columns and the label have their say afterwards.</summary>
internal sealed record Finding(string Name, ColumnOrigin Origin)
{
    /// <summary>Ids show in the first rows as well as in all.</summary>
    public const int RowsToJudge = 10_000;

    /// <summary>Why the column is left out, if it is.</summary>
    public string? Reason { get; init; }

    /// <summary>How it is written, if it holds values.</summary>
    public ValueFormat? Format { get; init; }

    /// <summary>Whether it is from a text file that shows its decimal mark.</summary>
    public bool ShowsMark { get; init; }

    public ColumnCodes Codes { get; init; } = ColumnCodes.None;

    /// <summary>Its different texts, if it holds categories.</summary>
    public string[]? Categories { get; init; }

    /// <summary>Its different texts with their counts, if it is to be read by its words.</summary>
    public IReadOnlyList<CountedText>? Texts { get; init; }

    /// <summary>The first rows of a column that could be an id: whole numbers without a unit, or the codes of its texts.</summary>
    public double[] Keys { get; init; } = [];

    /// <summary>Each row of a column of dates or times, less the format's origin.</summary>
    public double[] Seconds { get; init; } = [];

    public static Finding OfValues(CellColumn cells, ValueFormat format, double[] values)
    {
        double[] first = values[..Math.Min(values.Length, RowsToJudge)];
        bool areWhole =
            format is { Kind: ValueKind.Number, Unit: "" }
            && Array.TrueForAll(first, value => double.IsNaN(value) || double.IsInteger(value));
        bool hasMarks =
            cells.HasPoints
            || cells.HasCommas
            || cells.Origin.ShownMark is not null
            || Array.Exists(first, value => value % 1 is < 0 or > 0);
        return new(cells.Name, cells.Origin)
        {
            Format = format,
            ShowsMark = format.DecimalMark == ',' || (cells.Origin.Separator is not null && hasMarks),
            Keys = areWhole ? first : [],
            Seconds = format.Kind == ValueKind.Number ? [] : values,
        };
    }

    /// <summary>Leaves a column out, and says so.</summary>
    public static Finding LeftOut(CellColumn cells, string reason, string advice = "")
    {
        cells.Note($"is left out: {reason}. {advice}".TrimEnd());
        return new(cells.Name, cells.Origin) { Reason = reason };
    }
}
