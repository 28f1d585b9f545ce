using ChoquetML.Inference;

namespace ChoquetML.Schemas;

/// <summary>Writes the label as a trainer takes it. Rows to predict have none, and get a missing one.</summary>
internal sealed class LabelEncoder(
    string name,
    int sourceType,
    LabelKind kind,
    string[] classes,
    ValueFormat? format,
    MissingWords missing,
    ColumnCodes codes
)
{
    public const string OutputName = "Label";

    // Marks the hidden text before a key or a Boolean, which can say what those cannot: a new class, or no label.
    private const string ClassNames = "ChoquetClassNames";

    /// <summary>The types that an absent label is supplied in, with their missing values. The positions are part of the saved form.</summary>
    private static readonly (DataViewType Type, Delegate Missing)[] SourceTypes =
    [
        (TextDataViewType.Instance, Always(ReadOnlyMemory<char>.Empty)),
        (BooleanDataViewType.Instance, Always(false)),
        (NumberDataViewType.Single, Always(float.NaN)),
        (NumberDataViewType.Double, Always(double.NaN)),
        (NumberDataViewType.Int32, Always(0)),
        (NumberDataViewType.Int64, Always(0L)),
    ];

    private readonly CategoryIndex _index = new(classes);

    public string Name => name;

    public LabelKind Kind => kind;

    public IReadOnlyList<string> Classes => classes;

    public ValueFormat? Format => format;

    public MissingWords Missing => missing;

    public ColumnDecision Decision => new(name, ColumnRole.Label) { Categories = classes.AsReadOnly() };

    public static LabelEncoder Of(DataViewSchema.Column source, LabelFinding found)
    {
        int type = Math.Max(0, Array.FindIndex(SourceTypes, each => each.Type == source.Type));
        return new(source.Name, type, found.Kind, found.Classes, found.Format, found.Missing, found.Codes);
    }

    /// <summary>Whether the label is a key that an earlier step has made under the output's name, and is left as it is.</summary>
    public static bool IsReady(string name, bool isKey, LabelKind kind) =>
        name == OutputName && isKey && kind == LabelKind.Classes;

    public static LabelEncoder Read(ModelReader reader)
    {
        string name = reader.Text("label");
        int sourceType = reader.Int("label type", 0, SourceTypes.Length - 1);
        var kind = (LabelKind)reader.Int("label kind", (int)LabelKind.Classes, (int)LabelKind.Number);
        string[] classes = reader.List("classes", int.MaxValue, () => reader.Text("classes"));
        ModelReader.Require(name.Length > 0 && (classes.Length == 0) == (kind == LabelKind.Number), "classes");
        var format = kind == LabelKind.Number ? ValueFormat.Read(reader) : null;
        return new(name, sourceType, kind, classes, format, MissingWords.Read(reader), ColumnCodes.Read(reader));
    }

    public LabelEncoder With(IEnumerable<string> others) => new(name, sourceType, kind, [.. others], format, missing, codes);

    public void Write(ModelWriter writer)
    {
        writer.Text(name);
        writer.Int(sourceType);
        writer.Choice(kind);
        writer.List(classes, writer.Text);
        format?.Write(writer);
        missing.Write(writer);
        codes.Write(writer);
    }

    /// <summary>The class names behind a label column that a featurizer has written, which are empty for no label; or null.</summary>
    public static DataViewSchema.Column? NamesBehind(DataViewSchema schema, DataViewSchema.Column label) =>
        label.Index > 0
        && schema[label.Index - 1] is var before
        && before.Name == label.Name
        && Annotation.Of<bool>(before, ClassNames)
            ? before
            : null;

    /// <summary>Reads the current row's number; NaN if it has none.</summary>
    public Func<double> Numbers(DataViewRow row, ColumnSource source) => codes.Filter(row, source, format!);

    /// <summary>Reads the current row's class as the model names it; empty if it has none.</summary>
    public Func<string> Names(DataViewRow row, ColumnSource source)
    {
        var cells = source.Texts(row);
        var read = _index.Spelling(() => LabelFinding.ClassName(cells()), source.Missing(missing));
        string TruthOf(string text) =>
            (Array.IndexOf(classes, text) is >= 0 and int place ? place == 1 : LabelFinding.TruthOf(text))?.ToString()
            ?? throw source.Error(
                row,
                $"the label is {Phrase.Quote(text)}, but training had {Phrase.QuoteAll(classes)}. Correct the value."
            );
        return () =>
            read() is not { } text ? ""
            : kind == LabelKind.TrueOrFalse ? TruthOf(text)
            : text;
    }

    public LabelFinding FindingIn(Table rows)
    {
        var source = new ColumnSource(rows.Schema[name]);
        double[] values = format is not null
            ? rows.Read(source, Numbers)
            : [.. rows.Read(source, Names).Select(text => text.Length == 0 ? double.NaN : _index.Find(text, missing))];
        return new(kind, classes, format, values);
    }

    /// <summary>The columns to add. Later steps may read the label under its own name, so that is supplied too if it is absent.</summary>
    public IEnumerable<DerivedColumn> ColumnsFor(ColumnSource? source)
    {
        source = source?.Column is { } found && CellReader.CanRead(found.Type) ? source : null;
        var sources = source?.Columns ?? [];
        if (source?.Column?.Name != name && name != OutputName)
        {
            yield return new(name, SourceTypes[sourceType].Type, [], _ => SourceTypes[sourceType].Missing);
        }

        if (format is not null)
        {
            yield return DerivedColumn.OfNumbers(OutputName, sources, row =>
                source is null ? () => double.NaN : Numbers(row, source)
            );
            yield break;
        }

        if (IsReady(name, source?.Column?.Type is KeyDataViewType, kind))
        {
            yield break;
        }

        Func<string> NamesIn(DataViewRow row) => source is null ? () => "" : Names(row, source);
        var mark = new DataViewSchema.Annotations.Builder();
        mark.AddPrimitiveValue(ClassNames, BooleanDataViewType.Instance, true);
        yield return DerivedColumn.OfTexts(OutputName, sources, NamesIn) with
        {
            Annotations = mark.ToAnnotations(),
        };

        // Later steps may need a Boolean where there is no label column at all. Nothing learns from it, and Evaluate refuses it.
        yield return kind != LabelKind.TrueOrFalse ? Keys(sources, NamesIn)
        : source is null ? new(OutputName, BooleanDataViewType.Instance, [], _ => Always(false))
        : Truths(source);
    }

    private static ValueGetter<T> Always<T>(T constant) => (ref value) => value = constant;

    private DerivedColumn Truths(ColumnSource source) =>
        DerivedColumn.Of<bool>(OutputName, BooleanDataViewType.Instance, source.Columns, row =>
        {
            var read = Names(row, source);
            return () =>
                bool.TryParse(read(), out bool truth)
                    ? truth
                    : throw source.Error(row, "the label is missing, which a Boolean cannot say. Leave such rows out first.");
        });

    private DerivedColumn Keys(DataViewSchema.Column[] sources, Func<DataViewRow, Func<string>> names)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddTexts(Annotation.KeyValues, classes);
        var keys = DerivedColumn.Of<uint>(OutputName, new KeyDataViewType(typeof(uint), classes.Length), sources, row =>
        {
            var read = names(row);
            return () => (uint)(_index.Find(read(), missing) + 1);
        });
        return keys with { Annotations = annotations.ToAnnotations() };
    }
}
