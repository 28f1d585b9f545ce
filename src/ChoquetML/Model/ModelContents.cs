using ChoquetML.Core.Anomalies;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Learning;
using ChoquetML.Core.PostFit.Attribution;

namespace ChoquetML.Model;

/// <summary>A fitted model with what ties it to a data view: its features, its labels and its rows' positions.</summary>
/// <remarks>The row numbers are each training row's position in the data, in ascending order.</remarks>
/// <param name="Settings">Those of the fit; null for a custom measure, and for the paper's models of formats 1 and 2.</param>
internal sealed record ModelContents(
    PreparedModel Prepared,
    FeatureLayout Layout,
    CatalogTask Task,
    LabelValues Labels,
    int[] RowNumbers,
    DistanceKind DistanceKind,
    MissingValuePolicy MissingValues,
    FitWarning[] Warnings,
    DataOrigin Origin,
    FitSettings? Settings
)
{
    public IRowModel RowModel => Prepared.Model;

    /// <summary>The training rows to show. Those of a model for new groups lack the groups' column.</summary>
    public StoredRows ShownRows { get; private init; } = Prepared.Model.Stored;

    /// <summary>The model, for work that needs its labels.</summary>
    public IFittedModel Fitted => RowModel as IFittedModel ?? throw HasNoLabels();

    /// <summary>The model, if it detects anomalies.</summary>
    public AnomalyModel? Detector => RowModel as AnomalyModel;

    public UncertaintyEstimator Uncertainty => Prepared.Uncertainty ?? throw HasNoLabels();

    public int ScoreCount => Math.Max(1, Labels.Count);

    /// <summary>Null unless the model was trained with ids.</summary>
    public RowIds? Ids { get; init; }

    public RowTexts Texts { get; init; } = RowTexts.None;

    /// <summary>Null unless groups were found, and a query can show that it is of a known one.</summary>
    public NewGroups? NewGroups { get; init; }

    /// <summary>The column whose rows belong together, whether it was named or found.</summary>
    public string? GroupColumn => NewGroups?.Column ?? Origin.Group;

    /// <summary>The contents that answer for a new group.</summary>
    public ModelContents ForNewGroups =>
        NewGroups is null ? this : this with { Prepared = NewGroups.Population, NewGroups = null };

    public static ModelContents Read(ModelReader reader)
    {
        var layout = FeatureLayout.Read(reader);
        var labels = LabelValues.Read(reader);
        var task = CatalogTask.Read(reader, labels);
        var distance = reader.Choice<DistanceKind>("kind of distance");
        var missingValues = reader.Choice<MissingValuePolicy>("missing-value policy");
        IRowModel fitted = task is LabelledTask ? ReadFitted(reader, layout, labels.LearningTask) : ReadDetector(reader, layout);
        int[] rowNumbers = reader.Array("row numbers", fitted.Stored.Count, 0, int.MaxValue);
        ModelReader.RequireAscending(rowNumbers, fewest: 0, "row numbers");
        var warnings = reader.Version == 1 ? [] : FitWarning.ReadAll(reader);
        var origin = DataOrigin.Read(reader, rowNumbers[^1]);
        var settings = ReadSettings(reader, fitted);
        var ids = RowIds.Read(reader, rowNumbers.Length);
        var named = Array.ConvertAll(warnings, warning => warning.Named(rowNumbers, ids));
        return new(new(fitted, reader), layout, task, labels, rowNumbers, distance, missingValues, named, origin, settings)
        {
            Ids = ids,
            NewGroups = NewGroups.Read(reader, fitted, ids),
            Texts = RowTexts.Read(reader, rowNumbers.Length),
        };
    }

    public void Write(ModelWriter writer, Execution execution)
    {
        Layout.Write(writer);
        Labels.Write(writer);
        Task.Write(writer);
        writer.Choice(DistanceKind);
        writer.Choice(MissingValues);
        writer.Choice(RowModel.Kind);
        RowModel.Stored.Write(writer);
        RowModel.Write(writer);
        writer.Array<int>(RowNumbers);
        writer.List(Warnings, warning => warning.Write(writer));
        Origin.Write(writer);
        writer.Flag(Settings is not null);
        Settings?.Write(writer);
        RowIds.Write(writer, Ids);
        Prepared.WriteCalibration(writer, execution);
        NewGroups.Write(writer, NewGroups, RowModel, execution);
        Texts.Write(writer);
    }

    /// <summary>These contents with another model, whose calibrations are still to be made.</summary>
    public ModelContents With(IRowModel fitted) => this with { Prepared = new(fitted), ShownRows = fitted.Stored };

    /// <summary>The contents that answer a query.</summary>
    public ModelContents For(ReadOnlySpan<float> query, string? id) =>
        NewGroups?.Includes(query, id) == true ? ForNewGroups : this;

    /// <summary>The column of some data that says whether a row is of a known group, unless the features say it.</summary>
    public DataViewSchema.Column[] IdColumnsIn(DataViewSchema data) =>
        NewGroups is { IsById: true } && data.GetColumnOrNull(NewGroups.Column) is { } id && CellReader.CanRead(id.Type)
            ? [id]
            : [];

    /// <summary>Reads that column; null if there is none.</summary>
    public Func<string>? IdReaderOf(DataViewRow row) => IdColumnsIn(row.Schema) is [var id] ? RowIds.ReaderOf(row, id) : null;

    /// <summary>What gives every row its pushes. The first call prepares it, on these threads.</summary>
    public QuickShapley PushesOn(Execution execution) => Prepared.PushesOn(Fitted, execution);

    /// <summary>
    /// Whether a query can be scored: nothing infinite, not all missing, and complete if the policy asks for that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsUsable(ReadOnlySpan<float> values)
    {
        int missing = 0;
        foreach (float value in values)
        {
            if (float.IsInfinity(value))
            {
                return false;
            }

            missing += float.IsNaN(value) ? 1 : 0;
        }

        return missing == 0 || (missing < values.Length && MissingValues == MissingValuePolicy.UseMedian);
    }

    /// <summary>A query from the slots of a vector that a user gave; null if it cannot be scored.</summary>
    public float[]? Collapse(ReadOnlySpan<float> slots, string name)
    {
        Check.Length(slots.Length, Layout.SlotCount, name);
        float[] values = new float[Layout.Count];
        var vectors = new SparseVector[Layout.Vectors.Count];
        Layout.Collapse(slots, values, vectors);
        return IsUsable(values) ? QueryOf(values, vectors).ToArray() : null;
    }

    /// <summary>The row that the fitted model takes: a value for each feature, and after those the vectors that it does not hold.</summary>
    public ReadOnlySpan<float> QueryOf(ReadOnlySpan<float> values, ReadOnlySpan<SparseVector> vectors)
    {
        if (vectors.IsEmpty)
        {
            return values;
        }

        List<float> query = [.. values[..Layout.Count]];
        for (int i = 0; i < vectors.Length; i++)
        {
            Fitted.Training.Vectors[i].Put(vectors[i], query);
        }

        // An update can leave too few rows for anything but tuned votes, to which a new vector is just a new category.
        return CollectionsMarshal.AsSpan(query)[..(Fitted.Kind == ModelKind.Auto ? query.Count : Layout.Count)];
    }

    /// <summary>The vectors of a query or a training row.</summary>
    public SparseVector[] VectorsOf(float[] row) =>
        Array.ConvertAll(RowModel.Stored.Vectors, own =>
            row[own.Column] < 0 && row.Length == Layout.Count ? SparseVector.Empty : own.In(row)
        );

    /// <summary>The same, for a vector that must be usable.</summary>
    public float[] ValuesOf(ReadOnlySpan<float> slots, string name) =>
        Collapse(slots, name)
        ?? throw new ArgumentException(
            "The feature vector has an infinite value, or missing values that the model does not fill in. Give finite values.",
            name
        );

    private static NotSupportedException HasNoLabels() =>
        new("This needs a model that was trained on labels, but the model detects anomalies.");

    private static FitSettings? ReadSettings(ModelReader reader, IRowModel model)
    {
        if (reader.Version < 3)
        {
            return model is AutoModel auto ? new FitSettings { IsAuto = true, Objective = auto.Objective } : null;
        }

        var settings = reader.Flag("settings") ? FitSettings.Read(reader) : null;
        if (reader.Version == 3)
        {
            // What decided when to fit again: three counts, a flag, some losses, and the evidence of drift.
            const string What = "updates";
            _ = (
                reader.Int(What),
                reader.Int(What),
                reader.Int(What),
                reader.Flag(What),
                reader.Array(What, null, 0, ModelReader.Largest),
                reader.Number(What)
            );
        }

        return settings;
    }

    private static AnomalyModel ReadDetector(ModelReader reader, FeatureLayout layout)
    {
        bool isDetector = reader.Version >= 3 && reader.Choice<ModelKind>("kind of model") == ModelKind.Anomaly;
        ModelReader.Require(isDetector && layout.Vectors.Count == 0, "kind of model");
        return AnomalyModel.Read(reader, StoredRows.Read(reader, layout.Categorical));
    }

    private static IFittedModel ReadFitted(ModelReader reader, FeatureLayout layout, LearningTask task)
    {
        var kind = reader.Version == 1 ? ModelKind.Knn : reader.Choice<ModelKind>("kind of model");
        var training = TrainingRows.Read(reader, layout.Categorical, task) with { EmptyCodes = layout.EmptyCodes };
        var stored = training.Vectors.Select(own => (own.Column, own.Meaning, own.Length));
        var expected = layout.Vectors.Select(own => (own.Place, own.Meaning, own.Length));
        ModelReader.Require(stored.SequenceEqual(expected), "vector features");
        return ModelFitter.Read(reader, kind, training);
    }
}

/// <summary>What a model must remember of its training data to take more of it.</summary>
/// <remarks>
/// <c>WeightUnit</c> is the example weight that the model holds as 1, and <c>RowsSeen</c> the number that the next row will get.
/// </remarks>
internal sealed record DataOrigin(string Label, string? Weight, string? Group, double WeightUnit, int RowsSeen)
{
    public const string DefaultLabel = "Label";

    public static DataOrigin Of(InputColumns columns, TrainingData data) =>
        new(columns.Label, columns.Weight, columns.Group, data.Outcomes?.Weights.Average() ?? 1, data.RowsSeen);

    public static DataOrigin Read(ModelReader reader, int lastRowNumber)
    {
        ModelReader.Require(lastRowNumber < int.MaxValue, "row numbers");
        if (reader.Version == 1)
        {
            return new DataOrigin(DefaultLabel, null, null, 1, lastRowNumber + 1);
        }

        string? Column() => reader.Text("input columns") is { Length: > 0 } name ? name : null;
        var (label, weight, group) = (Column() ?? DefaultLabel, Column(), Column());
        double unit = reader.Number("unit of weight", double.Epsilon);
        return new DataOrigin(label, weight, group, unit, reader.Int("row numbers", lastRowNumber + 1));
    }

    public void Write(ModelWriter writer)
    {
        Array.ForEach([Label, Weight ?? "", Group ?? ""], writer.Text);
        writer.Number(WeightUnit);
        writer.Int(RowsSeen);
    }
}
