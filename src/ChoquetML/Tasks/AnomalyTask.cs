using ChoquetML.Core.Anomalies;

namespace ChoquetML.Tasks;

/// <summary>No label; how odd a row is, and whether that is above the model's threshold.</summary>
internal sealed record AnomalyTask(AnomalyLabel? Label = null) : CatalogTask
{
    public override string ScoreKind => "AnomalyDetection";

    protected override TaskTag Tag => TaskTag.Anomaly;

    public static AnomalyTask Read(ModelReader reader)
    {
        string Next() => reader.Text("anomaly label");
        return new(reader.Version > 3 && reader.Flag("anomaly label") ? new AnomalyLabel(Next(), Next(), Next()) : null);
    }

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        writer.Flag(Label is not null);
        Array.ForEach<string>(Label is null ? [] : [Label.Column, Label.Source, Label.Normal], writer.Text);
    }

    public override bool ForLabels(bool isOn, string name) => isOn ? throw OnlyFor("models of a label", name) : false;

    public override CatalogTask WithThreshold(DecisionThreshold threshold, string name) =>
        throw new ArgumentException("An anomaly detector finds its threshold from its FalseAlarmRate. Set that instead.", name);

    public override OutputColumn[] Outputs(OutputNames names, LabelValues labels) =>
        [
            OutputColumn.Scalar(names.PredictedLabel, BooleanDataViewType.Instance, IsAlarm, nameof(names.PredictedLabel)),
            OutputColumn.Number(names.Score, prediction => prediction.Scores.Span[0], nameof(names.Score)),
        ];

    public override OutputColumn[] CoverageOutputs(OutputNames names, LabelValues labels) => [];

    private static bool IsAlarm(Prediction prediction) => prediction.ArgMax == AnomalyModel.Alarm;
}

/// <summary>A label of one or two values, which only serves to evaluate a detector. ML.NET's evaluator needs it as 0 and 1.</summary>
/// <param name="Column">The label column.</param>
/// <param name="Source">For a key, the column that it was made from, which also has values that training lacked; else empty.</param>
/// <param name="Normal">The commoner value in training. Any other marks an anomaly.</param>
internal sealed record AnomalyLabel(string Column, string Source, string Normal)
{
    /// <summary>Null if the data has no such label, or has it as the evaluator needs it.</summary>
    public static AnomalyLabel? Find(IDataView data, string name)
    {
        if (data.Schema.GetColumnOrNull(name) is not { } label || !CellReader.CanRead(label.Type))
        {
            return null;
        }

        DataViewSchema.Column[] plain = label.Type is KeyDataViewType ? [.. data.Schema.Where(IsPlain)] : [];
        using var cursor = data.OpenCursor([label, .. plain]);
        var sources = plain.Select(column => (column.Name, Read: ReaderOf(cursor, column))).ToList();
        var read = ReaderOf(cursor, label);
        var counts = new SortedDictionary<string, int>(StringComparer.Ordinal);
        while (counts.Count <= 2 && cursor.MoveNext())
        {
            if (read() is { } text)
            {
                counts[text] = counts.GetValueOrDefault(text) + 1;
                sources.RemoveAll(source => source.Read() != text);
            }
        }

        string? normal = counts.Count is 1 or 2 ? counts.MaxBy(count => count.Value).Key : null;
        bool isReady = label.Type == NumberDataViewType.Single && normal == "0" && counts.Keys.All(text => text is "0" or "1");
        string source = sources.OrderBy(each => each.Name == name).LastOrDefault().Name ?? "";
        return normal is null || isReady ? null : new(name, source, normal);
    }

    /// <summary>Hides the label by a column of 0, 1 and NaN; null if the rows have no label.</summary>
    public AppendingMapper? MapperOf(DataViewSchema schema)
    {
        if (schema.GetColumnOrNull(Column) is not { } label || !CellReader.CanRead(label.Type))
        {
            return null;
        }

        var source = schema.LastOrDefault(column => column.Name == Source && IsPlain(column), label);
        Func<double> Marks(Func<string?> read) => () => read() is { } text ? Convert.ToDouble(text != Normal) : double.NaN;
        return new(schema, [DerivedColumn.OfNumbers(Column, [source], row => Marks(ReaderOf(row, source)))]);
    }

    private static bool IsPlain(DataViewSchema.Column column) =>
        column.Type is not KeyDataViewType && CellReader.CanRead(column.Type);

    private static Func<string?> ReaderOf(DataViewRow row, DataViewSchema.Column column)
    {
        var (read, missing) = (CellReader.Of(row, column), ColumnOrigin.Of(column).Missing);
        return () => read() is [_, ..] text && !missing.Contains(text) ? text : null;
    }
}
