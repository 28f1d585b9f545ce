using ChoquetML;
using ChoquetML.Folds;

namespace Microsoft.ML;

public static partial class ChoquetKnnCatalog
{
    /// <summary>
    /// Adds a key column of fold numbers in which every label is spread evenly. Pass its name to <c>CrossValidate</c> as
    /// <c>samplingKeyColumnName</c>, with the same number of folds; ML.NET's own folds are not stratified.
    /// <c>CrossValidateStratified</c> does both steps, so the numbers cannot differ.
    /// </summary>
    /// <param name="catalog">The data operations.</param>
    /// <param name="data">The data, whose label column is read once now.</param>
    /// <param name="labelColumnName">A column of keys, text, numbers or Booleans.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of rows.</param>
    /// <param name="outputColumnName">The name of the new column.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    public static IDataView AddStratifiedFolds(
        this DataOperationsCatalog catalog,
        IDataView data,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        int numberOfFolds = 5,
        string outputColumnName = "Fold",
        int seed = 0
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentException.ThrowIfNullOrWhiteSpace(outputColumnName);
        return new FoldPlan(labelColumnName, null, numberOfFolds, seed).AddTo(data, outputColumnName);
    }

    /// <summary>As <see cref="AddStratifiedFolds"/>, with all rows of a group in one fold.</summary>
    /// <param name="catalog">The data operations.</param>
    /// <param name="data">The data, whose label and group columns are read once now.</param>
    /// <param name="groupColumnName">A column of keys, text or numbers. Each row with a missing value is a group of its own.</param>
    /// <param name="labelColumnName">A column of keys, text, numbers or Booleans.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of groups.</param>
    /// <param name="outputColumnName">The name of the new column.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    public static IDataView AddStratifiedGroupFolds(
        this DataOperationsCatalog catalog,
        IDataView data,
        string groupColumnName,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        int numberOfFolds = 5,
        string outputColumnName = "Fold",
        int seed = 0
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentException.ThrowIfNullOrWhiteSpace(groupColumnName);
        ArgumentException.ThrowIfNullOrWhiteSpace(outputColumnName);
        return new FoldPlan(labelColumnName, groupColumnName, numberOfFolds, seed).AddTo(data, outputColumnName);
    }
}
