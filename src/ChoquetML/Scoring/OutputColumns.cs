using ChoquetML.Bridge;
using ChoquetML.Features;
using ChoquetML.Tasks;
using ChoquetML.Views;

namespace ChoquetML.Scoring;

/// <summary>The columns that a model adds, annotated like a stock trainer's: as promised before the fit, and as delivered.</summary>
internal sealed class OutputColumns
{
    private readonly string _scoreKind;
    private readonly OutputColumn[] _columns;

    /// <param name="task">Gives the columns of the prediction.</param>
    /// <param name="labels">The value of each class.</param>
    /// <param name="settings">The names, and which columns to add to those.</param>
    /// <param name="rowNumbers">Each training row's position in the data.</param>
    /// <param name="ids">Each training row's id; null if there are none.</param>
    /// <param name="features">The model's features; null before the fit.</param>
    public OutputColumns(
        CatalogTask task,
        LabelValues labels,
        ScoringSettings settings,
        int[] rowNumbers,
        string[]? ids,
        IReadOnlyList<FeatureInfo>? features = null
    )
    {
        var names = settings.Names;
        OutputColumn[] ofNeighbors =
        [
            OutputColumn.List(
                names.NeighborRows,
                NumberDataViewType.Int32,
                prediction => prediction.Neighbors!,
                neighbor => rowNumbers[neighbor.Row]
            ),
            OutputColumn.List(
                names.NeighborDistances,
                NumberDataViewType.Single,
                prediction => prediction.Neighbors!,
                neighbor => (float)neighbor.Distance
            ),
        ];
        var neighborIds = OutputColumn.List(
            names.NeighborIds,
            TextDataViewType.Instance,
            prediction => prediction.Neighbors!,
            neighbor => ids![neighbor.Row].AsMemory()
        );
        var novelty = OutputColumn.Scalar(names.Novelty, NumberDataViewType.Single, valueKind: null, prediction =>
            prediction.Assessment.Novelty
        );
        OutputColumn[] ofProbabilities = settings.OutputsProbabilities
            ? [OutputColumn.ByClass(names.Probabilities, labels, valueKind: null, prediction => prediction.Probabilities)]
            : [];
        IEnumerable<OutputColumn> If(bool isWanted, ExtraWork needs, OutputColumn[] columns) =>
            isWanted ? columns.Select(column => column with { Needs = needs }) : [];

        _scoreKind = task.ScoreKind;
        _columns =
        [
            .. task.Outputs(names, labels),
            .. If(settings.OutputsNeighbors, ExtraWork.Neighbors, ofNeighbors),
            .. If(settings.OutputsNeighbors && ids is not null, ExtraWork.Neighbors, [neighborIds]),
            .. If(settings.Uncertainty.Coverage is not null, ExtraWork.Coverage, task.CoverageOutputs(names, labels)),
            .. If(settings.Uncertainty.Novelty, ExtraWork.Novelty, [novelty]),
            .. If(settings.OutputsProbabilities, ExtraWork.Probabilities, ofProbabilities),
            .. settings.OutputsContributions
                ? [Contributions(names.FeatureContributions, features)]
                : Array.Empty<OutputColumn>(),
        ];
    }

    public IEnumerable<string> Names => _columns.Select(column => column.Name);

    /// <summary>Throws if two of the columns have one name, so that one would hide the other.</summary>
    public void RequireDistinctNames()
    {
        if (Names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new ArgumentException($"Two output columns are called '{repeated.Key}'. Give each its own name.");
        }
    }

    /// <summary>The output behind a column of a schema that ends with these columns.</summary>
    public OutputColumn OutputAt(DataViewSchema.Column column, DataViewSchema schema) => _columns[^(schema.Count - column.Index)];

    public DataViewSchema AppendTo(DataViewSchema input)
    {
        uint setId = 1 + input.Select(column => Annotation.Of<uint>(column, Annotation.ScoreColumnSetId)).DefaultIfEmpty().Max();
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(input);
        foreach (var column in _columns)
        {
            schema.AddColumn(column.Name, column.Type, AnnotationsOf(column, setId));
        }

        return schema.ToSchema();
    }

    public SchemaShape AppendTo(SchemaShape input)
    {
        var added = ShapeOf(AppendTo(new DataViewSchema.Builder().ToSchema()));
        return new SchemaShape(input.Where(column => !added.Any(output => output.Name == column.Name)).Concat(added));
    }

    private static OutputColumn Contributions(string name, IReadOnlyList<FeatureInfo>? features)
    {
        var columns = new ColumnFolding(features ?? []);

        // Before the fit, one slot stands in for those to come.
        string[] names = features is null ? [name] : columns.Names;
        float[] unknown = Array.ConvertAll(names, _ => float.NaN);
        return OutputColumn.Vector(name, unknown.Length, valueKind: null, prediction =>
            prediction.Contributions is { } pushes
                ? [.. columns.Fold(feature => pushes[feature]).Select(column => (float)column.Amount)]
                : unknown
        ) with
        {
            Needs = ExtraWork.Contributions,
            Annotate = annotations => annotations.AddTexts(Annotation.SlotNames, names),
        };
    }

    private static SchemaShape ShapeOf(DataViewSchema schema) => new(schema.Select(ShapeOf));

    private static SchemaShape.Column ShapeOf(DataViewSchema.Column column)
    {
        var (vector, itemType, isKey) = ColumnKind.Of(column.Type);
        var annotations = column.Annotations.Schema.Count == 0 ? null : ShapeOf(column.Annotations.Schema);
        return MlNetBridge.Shape(column.Name, vector, isKey ? NumberDataViewType.UInt32 : itemType, isKey, annotations);
    }

    private DataViewSchema.Annotations AnnotationsOf(OutputColumn column, uint setId)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        if (column.ValueKind is not null)
        {
            annotations.AddPrimitiveValue(Annotation.ScoreColumnSetId, new KeyDataViewType(typeof(uint), int.MaxValue), setId);
            annotations.AddPrimitiveValue(Annotation.ScoreColumnKind, TextDataViewType.Instance, _scoreKind.AsMemory());
            annotations.AddPrimitiveValue(Annotation.ScoreValueKind, TextDataViewType.Instance, column.ValueKind.AsMemory());
        }

        column.Annotate(annotations);
        return annotations.ToAnnotations();
    }
}
