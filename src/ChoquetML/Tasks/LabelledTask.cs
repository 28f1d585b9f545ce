using ChoquetML.Core.Common.Tasks;
using ChoquetML.Core.PostFit.Graphs;
using ChoquetML.Views;

namespace ChoquetML.Tasks;

/// <summary>A task whose trainers read a label column.</summary>
internal abstract record LabelledTask : CatalogTask
{
    /// <summary>Why every label may be missing, and what to do about it.</summary>
    public virtual string AdviceOnMissingLabels => "Check that the label column was read rightly.";

    /// <summary>Throws an error that says how to mend a label column of the wrong type.</summary>
    public abstract void RequireLabel(ColumnKind label, string name);

    public abstract LabelValues LabelsOf(DataViewSchema.Column label);

    /// <summary>Stand-ins of the right type, for the output schema before any data is read.</summary>
    public abstract LabelValues LabelsLike(SchemaShape.Column label);

    /// <summary>Reads the current row's class number or target; NaN if it is missing.</summary>
    public abstract Func<double> LabelReader(DataViewRow row, DataViewSchema.Column label);

    public virtual LabelSource SourceOf(DataViewSchema schema, DataViewSchema.Column label)
    {
        var classes = LabelsOf(label);
        return new LabelSource([label], row => LabelReader(row, label), () => classes);
    }

    /// <summary>The labels of rows that are added to a model with these classes.</summary>
    public virtual LabelSource LaterSourceOf(DataViewSchema schema, DataViewSchema.Column label, LabelValues known)
    {
        RequireLabel(ColumnKind.Of(label.Type), label.Name);
        return SourceOf(schema, label);
    }

    public abstract LearningTask LearningTaskOf(LabelValues labels);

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
    /// <summary>These numeric labels, with any code such as -999 that lies far outside them as missing.</summary>
    /// <param name="data">The rows. If <c>FeaturizeTable</c> made them, it has judged the codes already, by its options.</param>
    /// <param name="known">The labels that a model has already. A code among them stays a label.</param>
    /// <param name="execution">Hears the warning.</param>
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
            execution.Warn(new FitWarning(FitWarningKind.MissingLabels, message));
        }

        Func<double> Masked(Func<double> read) => () => read() is var label && !codes.Contains(label) ? label : double.NaN;
        return this with { ReaderOf = row => Masked(ReaderOf(row)) };
    }
}
