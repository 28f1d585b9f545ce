using ChoquetML.Cells;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Featurization;

/// <summary>Writes the label as a trainer takes it. Rows to predict have none, and get a missing one.</summary>
internal sealed class LabelEncoder(
    string name,
    int sourceType,
    LabelKind kind,
    string[] classes,
    ValueFormat? format,
    MissingWords missing
)
{
    public const string OutputName = "Label";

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

    public ColumnDecision Decision => new(name, ColumnRole.Label) { Format = format, Categories = classes.AsReadOnly() };

    public static LabelEncoder Of(DataViewSchema.Column source, LabelFinding found, MissingWords missing) =>
        new(
            source.Name,
            Math.Max(0, Array.FindIndex(SourceTypes, each => each.Type == source.Type)),
            found.Kind,
            found.Classes,
            found.Format,
            missing
        );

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
        return new(name, sourceType, kind, classes, format, MissingWords.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        writer.Text(name);
        writer.Int(sourceType);
        writer.Choice(kind);
        writer.List(classes, writer.Text);
        format?.Write(writer);
        missing.Write(writer);
    }

    /// <summary>The columns to add. Later steps may read the label under its own name, so that is supplied too if it is absent.</summary>
    public IEnumerable<DerivedColumn> ColumnsFor(DataViewSchema schema)
    {
        var source =
            schema.GetColumnOrNull(name) is { } found && CellReader.CanRead(found.Type) ? found : default(DataViewSchema.Column?);
        if (source is null && name != OutputName)
        {
            yield return new(name, SourceTypes[sourceType].Type, [], _ => SourceTypes[sourceType].Missing);
        }

        if (!IsReady(name, source?.Type is KeyDataViewType, kind))
        {
            yield return Output(source);
        }
    }

    private static ValueGetter<T> Always<T>(T constant) => (ref value) => value = constant;

    private static ValueGetter<T> Getter<TCell, T>(Func<TCell> read, Func<TCell, T> convert) =>
        (ref value) => value = convert(read());

    private DerivedColumn Output(DataViewSchema.Column? source)
    {
        DataViewSchema.Column[] sources = source is null ? [] : [source.Value];
        Func<string> Texts(DataViewRow row) => source is null ? () => "" : CellReader.Of(row, source.Value);

        if (format is not null)
        {
            return new(OutputName, NumberDataViewType.Single, sources, row =>
                source is null
                    ? Always(float.NaN)
                    : Getter(new ValueReader(source.Value, format).Open(row), value => (float)value)
            );
        }

        if (kind == LabelKind.TrueOrFalse)
        {
            return new(OutputName, BooleanDataViewType.Instance, sources, row => Getter(Texts(row), IsTrue));
        }

        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddTexts(Annotation.KeyValues, classes);
        return new(
            OutputName,
            new KeyDataViewType(typeof(uint), classes.Length),
            sources,
            row => Getter(Texts(row), text => (uint)(ClassOf(text) + 1)),
            annotations.ToAnnotations()
        );
    }

    private int ClassOf(string text) => _index.Find(LabelFinding.ClassName(text), missing);

    private bool IsTrue(string text) =>
        ClassOf(text) is >= 0 and int place
            ? place == 1
            : !missing.Contains(CellText.Clean(text))
                && (
                    LabelFinding.TruthOf(text)
                    ?? throw new FormatException(
                        $"The label '{name}' holds {Phrase.Quote(text)}, but training had {Phrase.QuoteAll(classes)}. Correct the value."
                    )
                );
}
