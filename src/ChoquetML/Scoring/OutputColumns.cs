using Microsoft.ML;
using Microsoft.ML.Data;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace ChoquetML;

/// <summary>
/// The columns that a model adds, annotated like a stock trainer's: as promised before the fit, and as delivered.
/// </summary>
internal static class OutputColumns
{
    public const string Score = "Score";
    public const string PredictedLabel = "PredictedLabel";
    public const string NeighborRows = "NeighborRows";
    public const string NeighborDistances = "NeighborDistances";
    public const string KeyValues = "KeyValues";

    private const string SetId = "ScoreColumnSetId";
    private const string ColumnKind = "ScoreColumnKind";
    private const string ValueKind = "ScoreValueKind";
    private const string SlotNames = "SlotNames";
    private const string TrainingLabelValues = "TrainingLabelValues";

    public static List<SchemaShape.Column> Shapes(SchemaShape.Column label, bool withNeighbors)
    {
        SchemaShape.Column[] common =
        [
            MlNetBridge.Shape(SetId, VectorKind.Scalar, NumberDataViewType.UInt32, isKey: true),
            MlNetBridge.Shape(ColumnKind, VectorKind.Scalar, TextDataViewType.Instance),
            MlNetBridge.Shape(ValueKind, VectorKind.Scalar, TextDataViewType.Instance),
        ];
        IEnumerable<SchemaShape.Column> ValuesAs(string kind) =>
            label
                .Annotations.Where(annotation => annotation.Name == KeyValues)
                .Select(values => MlNetBridge.Shape(kind, VectorKind.Vector, values.ItemType));

        var names = MlNetBridge.Shape(SlotNames, VectorKind.Vector, TextDataViewType.Instance);
        List<SchemaShape.Column> shapes = label.IsKey
            ?
            [
                MlNetBridge.Shape(
                    PredictedLabel,
                    VectorKind.Scalar,
                    NumberDataViewType.UInt32,
                    isKey: true,
                    new([.. common, .. ValuesAs(KeyValues)])
                ),
                MlNetBridge.Shape(
                    Score,
                    VectorKind.Vector,
                    NumberDataViewType.Single,
                    annotations: new([.. common, names, .. ValuesAs(TrainingLabelValues)])
                ),
            ]
            : [MlNetBridge.Shape(Score, VectorKind.Scalar, NumberDataViewType.Single, annotations: new(common))];
        if (withNeighbors)
        {
            shapes.Add(MlNetBridge.Shape(NeighborRows, VectorKind.VariableVector, NumberDataViewType.Int32));
            shapes.Add(MlNetBridge.Shape(NeighborDistances, VectorKind.VariableVector, NumberDataViewType.Single));
        }

        return shapes;
    }

    public static DataViewSchema Append(DataViewSchema input, LabelValues labels, bool withNeighbors)
    {
        uint setId = 1 + input.Select(SetIdOf).DefaultIfEmpty().Max();
        DataViewSchema.Annotations.Builder Annotations(string valueKind)
        {
            var annotations = new DataViewSchema.Annotations.Builder();
            annotations.AddPrimitiveValue(SetId, new KeyDataViewType(typeof(uint), int.MaxValue), setId);
            annotations.AddPrimitiveValue(
                ColumnKind,
                TextDataViewType.Instance,
                (labels.Count == 0 ? "Regression" : "MulticlassClassification").AsMemory()
            );
            annotations.AddPrimitiveValue(ValueKind, TextDataViewType.Instance, valueKind.AsMemory());
            return annotations;
        }

        var schema = new DataViewSchema.Builder();
        schema.AddColumns(input);
        var score = Annotations(Score);
        if (labels.Count > 0)
        {
            var predicted = Annotations(PredictedLabel);
            labels.Annotate(predicted, KeyValues);
            labels.AnnotateAsText(score, SlotNames);
            labels.Annotate(score, TrainingLabelValues);
            schema.AddColumn(PredictedLabel, new KeyDataViewType(typeof(uint), labels.Count), predicted.ToAnnotations());
        }

        schema.AddColumn(
            Score,
            labels.Count > 0 ? new VectorDataViewType(NumberDataViewType.Single, labels.Count) : NumberDataViewType.Single,
            score.ToAnnotations()
        );
        if (withNeighbors)
        {
            schema.AddColumn(NeighborRows, new VectorDataViewType(NumberDataViewType.Int32));
            schema.AddColumn(NeighborDistances, new VectorDataViewType(NumberDataViewType.Single));
        }

        return schema.ToSchema();
    }

    private static uint SetIdOf(DataViewSchema.Column column)
    {
        uint id = 0;
        if (column.Annotations.Schema.GetColumnOrNull(SetId)?.Type.RawType == typeof(uint))
        {
            column.Annotations.GetValue(SetId, ref id);
        }

        return id;
    }
}
