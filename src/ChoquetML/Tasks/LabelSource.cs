using Microsoft.ML;

namespace ChoquetML.Tasks;

/// <summary>Where the labels of some rows come from.</summary>
/// <param name="Columns">The columns to read.</param>
/// <param name="ReaderOf">Makes a reader of the current row's class number or target, which is NaN if it is missing.</param>
/// <param name="Classes">The value of each class, once all rows are read.</param>
internal sealed record LabelSource(
    DataViewSchema.Column[] Columns,
    Func<DataViewRow, Func<double>> ReaderOf,
    Func<LabelValues> Classes
);
