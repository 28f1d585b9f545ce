namespace ChoquetML.Model;

/// <summary>What a model must remember of its training data to take more of it.</summary>
/// <param name="Label">The label column.</param>
/// <param name="Weight">The column of example weights, if there was one.</param>
/// <param name="Group">The column of groups, if there was one.</param>
/// <param name="WeightUnit">The example weight that the model holds as 1.</param>
/// <param name="RowsSeen">The number that the next row will get.</param>
internal sealed record DataOrigin(string Label, string? Weight, string? Group, double WeightUnit, int RowsSeen)
{
    public const string DefaultLabel = "Label";

    public static DataOrigin Of(InputColumns columns, TrainingData data) =>
        new(columns.Label, columns.Weight, columns.Group, data.Outcomes?.Weights.Average() ?? 1, data.RowsSeen);

    public static DataOrigin Read(ModelReader reader, int lastRowNumber)
    {
        ModelReader.Require(lastRowNumber < int.MaxValue, "row numbers");
        if (reader.Version == 1)
        {
            return new DataOrigin(DefaultLabel, null, null, 1, lastRowNumber + 1);
        }

        string? Column() => reader.Text("input columns") is { Length: > 0 } name ? name : null;
        return new DataOrigin(
            Column() ?? DefaultLabel,
            Column(),
            Column(),
            reader.Number("unit of weight", double.Epsilon),
            reader.Int("row numbers", lastRowNumber + 1)
        );
    }

    public void Write(ModelWriter writer)
    {
        Array.ForEach([Label, Weight ?? "", Group ?? ""], writer.Text);
        writer.Number(WeightUnit);
        writer.Int(RowsSeen);
    }
}
