namespace ChoquetML.Folds;

/// <summary>One fold's rows and fitted steps. It gives ML.NET's metrics also where its training or its test lacks a class.</summary>
internal sealed class ScoredFold(IDataView training, IDataView test, ITransformer steps)
{
    private const string Score = "Score";

    public IDataView Scored { get; } = steps.Transform(test);

    /// <summary>ML.NET would throw if the test rows are all of one class.</summary>
    public CalibratedBinaryClassificationMetrics Evaluate(BinaryClassificationCatalog catalog, string label) =>
        Scored.Schema.GetColumnOrNull(label) is { Type: BooleanDataViewType } column
        && Scored.ValuesOf(column).Select(row => row.Value).Distinct().ToArray() is [bool only]
            ? MlNetBridge.EvaluateOneClass(Scored, label, only)
            : catalog.Evaluate(Scored, label);

    /// <summary>ML.NET would skip the rows of a class that training did not have. Here they are errors: their class scores 0.</summary>
    public MulticlassClassificationMetrics Evaluate(MulticlassClassificationCatalog catalog, string label)
    {
        var found = (Scored.Schema.GetColumnOrNull(label), Scored.Schema.GetColumnOrNull(Score));
        if (found is not ({ Type: KeyDataViewType } column, { Type: VectorDataViewType { Size: int known } } scores))
        {
            return catalog.Evaluate(Scored, label);
        }

        var keys = Scored.ValuesOf(column);
        var unseen = UnseenClasses(label, [.. keys.Where(row => row.Value is null).Select(row => row.Id)]);
        if (unseen.Count == 0 && known > 1)
        {
            return catalog.Evaluate(Scored, label);
        }

        // The evaluator needs two classes, even if the second has no rows.
        List<string> added = [.. unseen.Values.Distinct().DefaultIfEmpty("")];
        float ClassOf(DataViewRowId id, object? value) =>
            value is uint key ? key - 1
            : unseen.TryGetValue(id, out string? name) ? known + added.IndexOf(name)
            : float.NaN;
        var classes = keys.ToDictionary(row => row.Id, row => ClassOf(row.Id, row.Value));
        var wider = Widened(scores, [.. LabelValues.Of(column).Names, .. added]);
        return catalog.Evaluate(wider.WithValues(label, NumberDataViewType.Single, classes), label);
    }

    /// <summary>The class of each row that has no key because training never had the value that the key is made from.</summary>
    private Dictionary<DataViewRowId, string> UnseenClasses(string label, HashSet<DataViewRowId> keyless)
    {
        var mapper = keyless.Count > 0 && steps.IsRowToRowMapper ? steps.GetRowToRowMapper(test.Schema) : null;
        if (mapper?.GetDependencies([mapper.OutputSchema[label]]).ToArray() is not [{ Type: PrimitiveDataViewType } source])
        {
            return [];
        }

        var seen = training.ValuesOf(training.Schema[source.Name]).Select(row => row.Value).Append(null).ToHashSet();
        var missing = ColumnOrigin.Of(source).Missing;
        return test.ValuesOf(source)
            .Where(row => keyless.Contains(row.Id) && !seen.Contains(row.Value))
            .Select(row => (row.Id, Name: LabelValues.TextOf(row.Value!)))
            .Where(row => !missing.Contains(row.Name))
            .ToDictionary();
    }

    private IDataView Widened(DataViewSchema.Column scores, string[] classes)
    {
        ValueGetter<VBuffer<float>> Getter(ValueGetter<VBuffer<float>> getScores) =>
            (ref vector) =>
            {
                getScores(ref vector);
                vector = new(classes.Length, [.. vector.DenseValues(), .. new float[classes.Length - vector.Length]]);
            };

        var names = new DataViewSchema.Annotations.Builder();
        names.AddTexts(Annotation.SlotNames, classes);
        var type = new VectorDataViewType(NumberDataViewType.Single, classes.Length);
        Delegate Open(DataViewRow row) => Getter(row.GetGetter<VBuffer<float>>(scores));
        return new AppendingMapper(Scored.Schema, [new(Score, type, [scores], Open, names.ToAnnotations())]).Over(Scored);
    }
}
