namespace ChoquetML;

/// <summary>A fitted <see cref="TableFeaturizingEstimator"/>. It saves and loads with ML.NET's own methods.</summary>
/// <remarks>
/// It finds its columns by name, and each may have any plain type: a date may be text in training and a <see cref="DateTime"/>
/// later. A text that its column's format cannot read throws a <see cref="FormatException"/> when that row's features are read.
/// </remarks>
public sealed class TableFeaturizingTransformer : ITransformer
{
    private readonly int[] _firstSlots;
    private readonly int _slotCount;
    private readonly Lazy<DataViewSchema.Annotations> _annotations;

    internal TableFeaturizingTransformer(TableSchema schema, TableNotice[] notices)
    {
        Schema = schema;
        _firstSlots = new int[schema.Encoders.Length];
        for (int i = 0; i < _firstSlots.Length; i++)
        {
            _firstSlots[i] = _slotCount;
            _slotCount += schema.Encoders[i].SlotCount;
        }

        _annotations = new(Annotate);
        Notices = notices.AsReadOnly();
        var encoders = schema.Encoders.ToLookup(encoder => encoder.Name);
        ColumnDecision Decide((string Name, string? Reason) column) =>
            column.Name == schema.Label?.Name ? schema.Label.Decision
            : encoders[column.Name].FirstOrDefault() is { } encoder ? new(encoder)
            : new(column.Name, ColumnRole.LeftOut) { Reason = column.Reason };
        Columns = Array.ConvertAll(schema.Columns, Decide).AsReadOnly();
    }

    /// <summary>What each column of the training data was taken for, in their order.</summary>
    public IReadOnlyList<ColumnDecision> Columns { get; }

    /// <summary>What the column <c>Label</c> holds: classes, true or false, or a number. Null if there is no label.</summary>
    public LabelKind? LabelKind => Schema.Label?.Kind;

    /// <summary>What the fit guessed and warned of, as it also went to <c>MLContext.Log</c>. They are not saved.</summary>
    public IReadOnlyList<TableNotice> Notices { get; }

    /// <summary>Always true, so prediction engines work.</summary>
    public bool IsRowToRowMapper => true;

    /// <summary>
    /// The same features for data whose units, dates and times are converted already: it has a column for each part, under the
    /// name of its feature. ONNX cannot read such cells, but this step can be exported.
    /// </summary>
    public TableFeaturizingTransformer WithoutConversions() =>
        new(TableSchema.Of(Schema.OutputColumnName, [.. Schema.Encoders.SelectMany(encoder => encoder.AfterConversion())]), []);

    /// <summary>The input's columns, followed by the label and the features.</summary>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => MapperOf(inputSchema).OutputSchema;

    /// <summary>A lazy view of the input with the label and the features.</summary>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var match = new ColumnMatch(Schema, input.Schema);
        HiddenNulls.Refuse(
            input,
            Schema.FeatureColumns.Append(Schema.Label?.Name).SelectMany(name => match[name]?.Columns ?? [])
        );
        if (input is Table table)
        {
            match.RefuseMisspeltKeys(table);
        }

        return OnnxBridge.Exportable(MapperOf(input.Schema).Over(input), input, target => Export(target, input.Schema));
    }

    /// <summary>Featurizes one row at a time.</summary>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => MapperOf(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => Schema.Write(StepEnvelope.Featurizer.BeginSave(ctx));

    internal TableSchema Schema { get; }

    private VectorDataViewType VectorType => new(NumberDataViewType.Single, _slotCount);

    private AppendingMapper MapperOf(DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        var match = new ColumnMatch(Schema, inputSchema);
        var sources = match.Features();
        string name = Schema.OutputColumnName;
        DataViewSchema.Column[] columns = [.. sources.SelectMany(source => source.Columns)];
        var features = new DerivedColumn(name, VectorType, columns, row => Getter(row, sources), _annotations.Value);
        var label = Schema.Label?.ColumnsFor(match[Schema.Label.Name]) ?? [];
        return new AppendingMapper(inputSchema, [.. Schema.Roles.ColumnsFor(match, name), .. label, features]);
    }

    private ValueGetter<VBuffer<float>> Getter(DataViewRow row, ColumnSource[] sources)
    {
        Action<SlotWriter>[] blocks = [.. Schema.Encoders.Select((encoder, i) => encoder.Open(row, sources[i], _firstSlots[i]))];
        var slots = new SlotWriter(_slotCount);
        return (ref vector) =>
        {
            slots.Clear();
            foreach (var write in blocks)
            {
                write(slots);
            }

            slots.CopyTo(ref vector);
        };
    }

    private DataViewSchema.Annotations Annotate()
    {
        var encoders = Schema.Encoders;
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddTexts(Annotation.SlotNames, encoders.SelectMany(encoder => encoder.SlotNames));
        int[] ranges = [.. encoders.SelectMany((encoder, i) => encoder.CategoricalRanges(_firstSlots[i]))];
        if (ranges.Length > 0)
        {
            // Stock trainers read the ranges only if they come as rows of two.
            var pairs = new VectorDataViewType(NumberDataViewType.Int32, ranges.Length / 2, 2);
            annotations.AddVector(Annotation.CategoricalSlotRanges, pairs, ranges);
        }

        KnownFeature.Annotate(annotations, [.. encoders.SelectMany((encoder, i) => encoder.Features(_firstSlots[i]))]);
        Schema.Roles.Annotate(annotations, Schema.OutputColumnName);
        annotations.AddTexts(
            RowRoles.LeftOutKind,
            Schema.Columns.Where(column => column.Reason is not null).Select(column => column.Name)
        );
        return annotations.ToAnnotations();
    }

    private void Export(IOnnxTarget target, DataViewSchema schema)
    {
        var graph = new Graph(target);
        Tensor? Exported(ColumnEncoder encoder) =>
            target.ValueOf(encoder.Name) is { } value
                ? encoder.Export(target, new(graph, value), schema[encoder.Name].Type)
                : null;
        Tensor BlockOf(ColumnEncoder encoder) =>
            Exported(encoder)
            ?? throw new NotSupportedException(
                $"ONNX cannot read the column '{encoder.Name}' as FeaturizeTable does. Export with the featurizer's WithoutConversions() in its place, and give the graph converted floats, and categories as text."
            );

        var features = graph.Join(Schema.Encoders.Select(BlockOf)).As(ElementType.Single);
        target.SetColumn(Schema.OutputColumnName, VectorType, features.Name);

        // ML.NET wants a value for every column. Those for training, such as the label, are 0 in a graph.
        var zero = features.Take([0]).IsNaN.AsNumber * 0;
        foreach (var column in GetOutputSchema(schema).Skip(schema.Count).SkipLast(1).Where(column => !column.IsHidden))
        {
            target.SetColumn(column.Name, column.Type, zero.As(OnnxBridge.ElementTypeOf(column.Type)).Name);
        }
    }
}
