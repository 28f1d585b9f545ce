namespace ChoquetML.Tasks;

/// <summary>A task whose trainers read a label column.</summary>
internal abstract record LabelledTask : CatalogTask
{
    /// <summary>Why every label may be missing, and what to do about it.</summary>
    public virtual string AdviceOnMissingLabels => "Check that the label column was read rightly.";

    /// <summary>Throws an error that says how to mend a label column of the wrong type.</summary>
    public abstract void RequireLabel(ColumnKind label, string name);

    /// <summary>Stand-ins of the right type, for the output schema before any data is read.</summary>
    public abstract LabelValues LabelsLike(SchemaShape.Column label);

    public abstract LabelSource SourceOf(DataViewSchema schema, DataViewSchema.Column label);

    /// <summary>The labels of rows that are added to a model with these classes.</summary>
    public virtual LabelSource LaterSourceOf(DataViewSchema schema, DataViewSchema.Column label, LabelValues known)
    {
        RequireLabel(ColumnKind.Of(label.Type), label.Name);
        return SourceOf(schema, label);
    }

    /// <summary>The output columns in an ONNX graph, from so many scores as floats.</summary>
    public abstract Tensor[] OutputGraphs(Tensor scores, int count);
}

/// <summary>Where the labels of some rows come from.</summary>
/// <param name="Columns">The columns to read.</param>
/// <param name="ReaderOf">Makes a reader of the current row's class number or target, which is NaN if it is missing.</param>
/// <param name="Classes">The value of each class, once all rows are read.</param>
internal sealed record LabelSource(
    DataViewSchema.Column[] Columns,
    Func<DataViewRow, Func<double>> ReaderOf,
    Func<LabelValues> Classes
)
{
    /// <summary>The labels in one column of a known type, whose classes are known at once.</summary>
    public static LabelSource Of<T>(DataViewSchema.Column column, LabelValues classes, Func<T, double> numberOf) =>
        new([column], row => CellReader.Numbers(row, column, numberOf), () => classes);

    /// <summary>These numeric labels, with any code such as -999 that lies far outside them as missing.</summary>
    /// <remarks>A code among a model's known labels stays a label. <c>FeaturizeTable</c> has judged the codes of its rows already.</remarks>
    public LabelSource WithoutMissingCodes(IDataView data, double[] known, Execution execution)
    {
        if (data.Schema.Any(column => KnownFeature.In(column).Length > 0))
        {
            return this;
        }

        using var cursor = data.OpenCursor(Columns);
        HashSet<double> labels = [.. known];
        for (var read = ReaderOf(cursor); cursor.MoveNext(); labels.Add(read()))
        {
            execution.Cancellation.ThrowIfCancellationRequested();
        }

        double[] outside = MissingCodes.OutsideOf([.. labels]);
        double[] codes = [.. labels.Where(label => outside.Contains(MissingCodes.CodeOf(label))).Except(known).Order()];
        foreach (double code in codes)
        {
            string message = Text.Of(
                $"The label {MissingCodes.CodeOf(code)} lies far outside the others, and is taken for a missing one. To keep it, use FeaturizeTable with NotMissingWords."
            );
            execution.WarnOf(FitWarningKind.MissingLabels, message);
        }

        Func<double> Masked(Func<double> read) => () => read() is var label && !codes.Contains(label) ? label : double.NaN;
        return this with { ReaderOf = row => Masked(ReaderOf(row)) };
    }
}
