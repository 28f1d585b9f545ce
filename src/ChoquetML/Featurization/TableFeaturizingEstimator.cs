using ChoquetML.Featurization;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace ChoquetML;

/// <summary>Decides from all its values what each column of a table is, and makes one feature vector of them.</summary>
/// <remarks>
/// <para>
/// It adds <c>Features</c>, a vector of <see cref="float"/> with slot names, and <c>Label</c>, as <see cref="LabelKind"/> says.
/// Numbers are not scaled, and a missing one is NaN. Categories are one-hot, and sparse if there are many. Text is a sparse
/// bag of words, so the fitted step holds words of the training data. Ids are left out.
/// </para>
/// <para>The fit reads the data once, and holds its cells in memory. Numbers and categories of text export to ONNX.</para>
/// </remarks>
public sealed class TableFeaturizingEstimator : IEstimator<TableFeaturizingTransformer>
{
    private readonly IHost _host;
    private readonly FeaturizerSettings _settings;

    internal TableFeaturizingEstimator(IHostEnvironment environment, Options options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _host = environment.Register("FeaturizeTable");
        _settings = new FeaturizerSettings(options);
    }

    /// <summary>Reads the data, and decides what each column is.</summary>
    /// <exception cref="TableException">Some cells could mean two things, or nothing is left to learn from.</exception>
    public TableFeaturizingTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        using var channel = _host.Start("Featurizing");
        var notices = new List<TableNotice>();
        var schema = new FeaturizerFit(input, _settings, notice =>
        {
            notices.Add(notice);
            notice.Log(channel);
        }).Run();
        return new TableFeaturizingTransformer(schema, [.. notices]);
    }

    /// <summary>Checks the columns that the options name, and gives the output columns, without reading data.</summary>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        ColumnKind? Find(string name) => ColumnKind.Find(inputSchema, name);
        var found = _settings.LabelOf([.. inputSchema.Select(column => column.Name)], Find);
        var added = new List<SchemaShape.Column>();
        if (found is var (label, kind) && !LabelEncoder.IsReady(label, Find(label)!.IsKey, kind))
        {
            added.Add(LabelShape(kind));
        }

        string features = _settings.OutputColumnName;
        if (_settings.Roles.Weight is { } weight)
        {
            added.Add(MlNetBridge.Shape(RowRoles.Unhidden(weight, features), VectorKind.Scalar, NumberDataViewType.Single));
        }

        // Of the roles, only the id changes which columns the trainer adds.
        var annotations = _settings.Roles.Id is null ? Texts(Annotation.SlotNames) : Texts(Annotation.SlotNames, RowRoles.Kind);
        added.Add(MlNetBridge.Shape(features, VectorKind.Vector, NumberDataViewType.Single, isKey: false, annotations));
        return new SchemaShape(inputSchema.Where(column => added.TrueForAll(other => other.Name != column.Name)).Concat(added));
    }

    private static SchemaShape Texts(params string[] kinds) =>
        new(kinds.Select(kind => MlNetBridge.Shape(kind, VectorKind.Vector, TextDataViewType.Instance)));

    private static SchemaShape.Column LabelShape(LabelKind kind)
    {
        DataViewType type = kind switch
        {
            LabelKind.Classes => NumberDataViewType.UInt32,
            LabelKind.TrueOrFalse => BooleanDataViewType.Instance,
            LabelKind.Number => NumberDataViewType.Single,
            _ => throw new InvalidOperationException(
                "With LabelKind.FromValues, only the data can tell the label's type. Fit FeaturizeTable on its own first, or state the LabelKind."
            ),
        };
        return kind == LabelKind.Classes
            ? MlNetBridge.Shape(LabelEncoder.OutputName, VectorKind.Scalar, type, isKey: true, Texts(Annotation.KeyValues))
            : MlNetBridge.Shape(LabelEncoder.OutputName, VectorKind.Scalar, type);
    }

    /// <summary>The label, and overrides for what is guessed.</summary>
    public sealed class Options
    {
        internal const string DefaultOutput = "Features";

        /// <summary>The column to predict, which is no feature. By default the one called <c>Label</c>, if there is one.</summary>
        public string? LabelColumnName { get; set; }

        /// <summary>What to write to the column <c>Label</c>.</summary>
        public LabelKind LabelKind { get; set; }

        /// <summary>The name of the feature vector.</summary>
        public string OutputColumnName { get; set; } = DefaultOutput;

        /// <summary>A column that says which rows belong together. It is no feature, and reaches the trainer.</summary>
        public string? GroupColumnName { get; set; }

        /// <summary>A column that names each row. It is no feature, and reaches the trainer, which keeps the ids.</summary>
        public string? IdColumnName { get; set; }

        /// <summary>A column of numbers that say how much each row counts. It is no feature, and reaches the trainer.</summary>
        public string? ExampleWeightColumnName { get; set; }

        /// <summary>Columns that are no features.</summary>
        public IReadOnlyList<string> IgnoredColumns { get; set; } = [];

        /// <summary>Columns that hold categories, however many, and even if they are numbers.</summary>
        public IReadOnlyList<string> CategoricalColumns { get; set; } = [];

        /// <summary>Columns to read by their words, even if they look like ids, numbers or a few categories.</summary>
        public IReadOnlyList<string> TextColumns { get; set; } = [];

        /// <summary>Columns that hold numbers, even if they look like an id, a date or categories.</summary>
        public IReadOnlyList<string> NumericColumns { get; set; } = [];

        /// <summary>More texts that mean no value, besides <c>?</c>, <c>NA</c>, <c>null</c> and the like. They may be numbers.</summary>
        public IReadOnlyList<string> MissingWords { get; set; } = [];

        /// <summary>Texts such as <c>NA</c> and codes such as -999 that are real values.</summary>
        public IReadOnlyList<string> NotMissingWords { get; set; } = [];

        /// <summary>The decimal mark of numbers in text: a point or a comma. By default the cells must show it.</summary>
        public char? DecimalMark { get; set; }

        /// <summary>How to read a date such as 01/02/2024, if its column does not show it.</summary>
        public DateOrder? DateOrder { get; set; }

        /// <summary>
        /// Whether a date keeps its season, weekday and hour even if the label does not follow them. They can still matter together
        /// with another feature. <c>ChoquetKnn</c>, to which they would be noise, passes them over either way.
        /// </summary>
        public bool KeepIdleCycles { get; set; } = true;

        /// <summary>Stops the fit.</summary>
        public CancellationToken CancellationToken { get; set; }

        /// <summary>False if the trainer takes no words, so that the fitted step need not hold any.</summary>
        internal bool KeepWords { get; set; } = true;
    }
}
