namespace ChoquetML.Scoring;

/// <summary>The columns that a model adds, annotated like a stock trainer's: as promised before the fit, and as delivered.</summary>
internal sealed class OutputColumns
{
    private readonly string _scoreKind;
    private readonly List<OutputColumn> _columns = [];

    /// <summary>The training rows' ids are null if there are none, and the features are null before the fit.</summary>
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
        OutputColumn OfNeighbors<T>(string name, PrimitiveDataViewType type, Func<Neighbor, T> valueOf) =>
            OutputColumn.List(name, type, prediction => prediction.Neighbors!, valueOf);
        void AddIf(bool isWanted, ExtraWork needs, params OutputColumn[] columns) =>
            _columns.AddRange(isWanted ? columns.Select(column => column with { Needs = needs }) : []);

        var rows = OfNeighbors(names.NeighborRows, NumberDataViewType.Int32, neighbor => rowNumbers[neighbor.Row]);
        var distances = OfNeighbors(names.NeighborDistances, NumberDataViewType.Single, neighbor => (float)neighbor.Distance);
        var rowIds = OfNeighbors(names.NeighborIds, TextDataViewType.Instance, neighbor => ids![neighbor.Row].AsMemory());
        var novelty = OutputColumn.Number(names.Novelty, prediction => prediction.Assessment.Novelty);
        var probabilities = OutputColumn.Vector(names.Probabilities, labels.Names, prediction => prediction.Probabilities);

        _scoreKind = task.ScoreKind;
        _columns.AddRange(task.Outputs(names, labels));
        AddIf(settings.OutputsNeighbors, ExtraWork.Neighbors, rows, distances);
        AddIf(settings.OutputsNeighbors && ids is not null, ExtraWork.Neighbors, rowIds);
        AddIf(settings.Uncertainty.Coverage is not null, ExtraWork.Coverage, task.CoverageOutputs(names, labels));
        AddIf(settings.Uncertainty.Novelty, ExtraWork.Novelty, novelty);
        AddIf(settings.OutputsProbabilities, ExtraWork.Probabilities, probabilities);
        AddIf(settings.OutputsContributions, ExtraWork.Contributions, Contributions(names.FeatureContributions, features));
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
        float[] Folded(double[] pushes) => [.. columns.Fold(feature => pushes[feature]).Select(column => (float)column.Amount)];
        return OutputColumn.Vector(name, names, prediction => prediction.Contributions is { } pushes ? Folded(pushes) : unknown);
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
