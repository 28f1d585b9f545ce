namespace ChoquetML.Tasks;

/// <summary>A key label; a probability for each key value, and the likeliest key unless a class has a threshold.</summary>
internal sealed record MulticlassTask(DecisionThreshold? Chosen = null) : LabelledTask
{
    public override DecisionThreshold? Threshold => Chosen;

    public override string ScoreKind => "MulticlassClassification";

    public override string AdviceOnMissingLabels =>
        "MapValueToKey gives no label for a value that is not in its key map. If the key map was fitted on other data, fit it on this data.";

    protected override TaskTag Tag => TaskTag.Multiclass;

    public static MulticlassTask Read(ModelReader reader, int classes) =>
        reader.Version > 3 && reader.Flag("threshold")
            ? new(new DecisionThreshold(reader.Int("threshold", 0, classes - 1), (float)reader.Number("threshold", 0, 1)))
            : new();

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        writer.Flag(Chosen is not null);
        if (Chosen is not null)
        {
            writer.Int(Chosen.Class);
            writer.Number(Chosen.Probability);
        }
    }

    public override CatalogTask WithThreshold(DecisionThreshold threshold, string name) => new MulticlassTask(threshold);

    public override void RequireLabel(ColumnKind label, string name)
    {
        string orBinary = label.Holds<bool>() ? ", or use ml.BinaryClassification.Trainers" : "";
        string fix = $"Put MapValueToKey(\"{name}\") before the trainer, or give FeaturizeTable LabelKind.Classes{orBinary}";
        bool isRight = label.IsKey && label.IsScalar && label.Holds<uint>();
        ColumnErrors.Require(label, "label", name, "be one key of UInt32", isRight ? null : fix);
    }

    public override LabelValues LabelsLike(SchemaShape.Column label) => LabelValues.Like(label);

    public override LabelSource SourceOf(DataViewSchema schema, DataViewSchema.Column label)
    {
        var classes = LabelValues.Of(label);
        return LabelSource.Of<uint>(label, classes, key => key >= 1 && key <= classes.Count ? key - 1 : double.NaN);
    }

    /// <summary>Plain values will do too, since they are matched by value.</summary>
    public override LabelSource LaterSourceOf(DataViewSchema schema, DataViewSchema.Column label, LabelValues known)
    {
        if (ColumnKind.Of(label.Type) is { IsKey: true } or { IsScalar: false })
        {
            RequireLabel(ColumnKind.Of(label.Type), label.Name);
        }

        return ClassMatcher.From(schema, label, known);
    }

    public override OutputColumn[] Outputs(OutputNames names, LabelValues labels)
    {
        uint KeyOf(Prediction prediction) => (uint)(ClassOf(prediction)! + 1);
        var keys = new KeyDataViewType(typeof(uint), labels.Count);
        var predicted = OutputColumn.Scalar(names.PredictedLabel, keys, KeyOf, nameof(names.PredictedLabel));
        var scores = OutputColumn.Vector(names.Score, labels.Names, prediction => prediction.Scores);
        predicted = predicted with { Annotate = labels.AnnotatorOf(Annotation.KeyValues) };
        var annotate = scores.Annotate + labels.AnnotatorOf(Annotation.TrainingLabelValues);
        return [predicted, scores with { Annotate = annotate, ValueKind = nameof(names.Score) }];
    }

    public override Tensor[] OutputGraphs(Tensor scores, int count)
    {
        var place = scores.PlaceOfLargest.AsNumber;
        if (Chosen is var (chosen, level))
        {
            var ofOthers =
                scores.AsNumber - scores.Graph.Numbers(Enumerable.Range(0, count).Select(slot => slot == chosen ? 2.0 : 0));
            place = ofOthers.PlaceOfLargest.AsNumber.Unless(scores.AsNumber.Take([chosen]) > level, chosen);
        }

        return [(place + 1).Unless(scores.AsNumber.Sum.IsNaN, 0).As(ElementType.UInt32), scores];
    }

    public override int? ClassOf(Prediction prediction)
    {
        if (Chosen is not var (chosen, level) || prediction.ArgMax < 0)
        {
            return prediction.ArgMax;
        }

        var others = Enumerable.Range(0, prediction.Scores.Length).Where(other => other != chosen).DefaultIfEmpty(chosen);
        return prediction.Probabilities.Span[chosen] > level ? chosen : others.MaxBy(other => prediction.Scores.Span[other]);
    }

    protected override bool AcceptsClasses(LabelValues labels) => labels.Count > 0;
}

/// <summary>Matches the labels of added rows to a model's classes by their values. New classes follow the known ones.</summary>
internal sealed class ClassMatcher(LabelValues known, string columnName)
{
    private readonly List<string> _names = [.. known.Names];
    private readonly Dictionary<string, int> _numbers = known
        .Names.Select((name, number) => (name, number))
        .DistinctBy(pair => pair.name)
        .ToDictionary();

    public static LabelSource From(DataViewSchema schema, DataViewSchema.Column label, LabelValues known)
    {
        var classes = new ClassMatcher(known, label.Name);
        if (label.Type is not KeyDataViewType)
        {
            return new LabelSource([label], row => classes.ReaderOfValues(row, label), classes.All);
        }

        // An older key map has no key for a new class, but the column that it hides still has the value.
        bool HasValues(DataViewSchema.Column other) =>
            other.Name == label.Name && other.Index < label.Index && known.IsTypeOf(other);
        DataViewSchema.Column[] hidden = [.. schema.Where(HasValues).TakeLast(1)];
        return new LabelSource([label, .. hidden], row => classes.ReaderOfKeys(row, label, hidden), classes.All);
    }

    private LabelValues All() => known.With([.. _names]);

    private Func<double> ReaderOfValues(DataViewRow row, DataViewSchema.Column column)
    {
        var read = CellReader.Values(row, column);
        return () => read() is { } value ? NumberOf(LabelValues.TextOf(value)) : double.NaN;
    }

    private Func<double> ReaderOfKeys(DataViewRow row, DataViewSchema.Column label, DataViewSchema.Column[] hidden)
    {
        var names = LabelValues.Of(label).Names;
        var readValue = hidden is [var values] ? ReaderOfValues(row, values) : () => double.NaN;
        return CellReader.Numbers<uint>(row, label, key =>
            key >= 1 && key <= names.Count ? NumberOf(names[(int)key - 1]) : readValue()
        );
    }

    private int NumberOf(string text)
    {
        if (_numbers.TryGetValue(text, out int number))
        {
            return number;
        }

        foreach (string name in known.NamesUpTo(text, columnName).Where(name => !_numbers.ContainsKey(name)))
        {
            _numbers[name] = _names.Count;
            _names.Add(name);
        }

        if (_names.Count > Limits.Classes)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"The added rows bring the classes past the limit of {Limits.Classes:N0}. Check the label column '{columnName}'."
                )
            );
        }

        return _numbers[known.NamesUpTo(text, columnName).Last()];
    }
}
