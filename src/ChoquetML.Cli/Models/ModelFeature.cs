using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Models;

/// <summary>A feature of a model that the tool trained: a column of the file, or one part of a date or time.</summary>
/// <param name="Source">That column.</param>
/// <param name="Conversion">What turns its cells into the feature, unless they are plain numbers or categories.</param>
internal sealed record ModelFeature(ColumnSchema Source, ColumnConversion? Conversion)
{
    private static readonly string[] Weekdays = Enum.GetNames<DayOfWeek>();

    public string Name => Conversion?.OutputColumnName ?? Source.Name;

    public bool IsText => Source.Categories is not null || Conversion?.Part == ValuePart.Weekday;

    /// <summary>In a loaded model, the category of each one-hot slot; otherwise none.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    public Column In(Table table) => From(table.Features.First(column => column.Name == Source.Name));

    /// <summary>The feature's values for a column that was read in the terms of <see cref="Source"/>.</summary>
    public Column From(Column source)
    {
        if (Conversion is null or { Part: ValuePart.Amount })
        {
            return source;
        }

        float[] values = Array.ConvertAll(((TimeColumn)source).Seconds, Conversion.Apply);
        return IsText
            ? new TextColumn(Name, source.Position, Array.ConvertAll(values, day => float.IsNaN(day) ? -1 : (int)day), Weekdays)
            : new NumberColumn(Name, source.Position, values);
    }
}
