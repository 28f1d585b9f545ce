using ChoquetML.Records;

namespace ChoquetML.Serving;

/// <summary>One row to predict, as a table of the fields that a model reads.</summary>
internal static class Request
{
    /// <exception cref="TableException">A field that the model needs is absent, is given twice, or is of the wrong kind.</exception>
    public static Table TableOf(object row, SavedPipeline model)
    {
        var source = new CellSource(null, new LineNumbers(), _ => { }) { IsRequest = true };
        var given = Fields.Of(row, typeof(object)).SelectMany(field => Unpacked(field, model.Program)).ToList();
        var alike = given.ToLookup(field => CellText.LooseKey(field.Name));
        var lookalikes = model.Schema.Columns.ToLookup(column => CellText.LooseKey(column.Name));
        object?[] ValuesOf(string name)
        {
            string key = CellText.LooseKey(name);
            return [.. alike[key].Where(field => field.Name == name || lookalikes[key].Count() < 2).Select(field => field.Value)];
        }

        var fields = model.Schema.Encoders.Select(encoder => (Encoder: encoder, Values: ValuesOf(encoder.Name))).ToList();
        if (fields.Where(field => field.Values is []).Select(field => field.Encoder.Name).ToList() is [_, ..] absent)
        {
            throw source.Unusable($"the row lacks {Phrase.QuoteAll(absent)}. Give each field, as null if it has no value.");
        }

        var record = fields.ConvertAll(field =>
            FaultOf(field.Encoder, field.Values) is { } fault
                ? throw source.Unusable($"the field {Phrase.Quote(field.Encoder.Name)} {fault}.")
                : (field.Encoder.Name, field.Values[0])
        );
        if (model.Knn.Model.IdColumnName is { } id && !model.Schema.FeatureColumns.Contains(id) && ValuesOf(id) is [var known])
        {
            record.Add((id, known));
        }

        var table = new RecordTable(source);
        table.Add(record);
        return table.Finish();
    }

    private static IEnumerable<(string Name, object? Value)> Unpacked((string Name, object? Value) field, ProgramSteps? program)
    {
        if (field.Value is not object?[] list)
        {
            return [field];
        }

        string[] slots = [.. program?.SlotsOf(field.Name) ?? []];
        return slots.Length == 0 ? Fields.OfList(field.Name, list).Append(field)
            : slots.Length == list.Length ? slots.Zip(list)
            : throw new TableException(
                Text.Of($"The field {Phrase.Quote(field.Name)} has {list.Length} numbers, but the model needs {slots.Length}.")
            );
    }

    private static string? FaultOf(ColumnEncoder encoder, object?[] values) =>
        values switch
        {
            [_, _, ..] => "is given twice",
            [{ } value] when !Fields.IsPlain(value.GetType()) => "must be one plain value",
            [double.PositiveInfinity or double.NegativeInfinity or float.PositiveInfinity or float.NegativeInfinity] =>
                "is infinite",

            // JSON has an enum as its number by default, which would pass for a new category.
            [{ } value]
                when encoder is CategoryEncoder names
                    && (value is bool || Fields.IsNumber(value.GetType()))
                    && names.AreWordsWithout(CellReader.TextOf(value)) =>
                $"must be a name such as {Phrase.Quote(names.Categories[^1])}",
            _ => null,
        };
}
