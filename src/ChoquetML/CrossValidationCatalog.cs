using ChoquetML;
using ChoquetML.Folds;

namespace Microsoft.ML;

/// <summary>Cross-validation for any trainer, on stratified folds or in order of time.</summary>
/// <remarks>
/// A row whose class was not in its fold's training counts as an error. If a binary fold tests only one class, its AUC and the
/// other figures that need both are NaN.
/// </remarks>
public static class CrossValidationCatalog
{
    /// <summary>Cross-validates with every class, or low and high numbers, spread evenly. Every row is tested once.</summary>
    /// <param name="catalog">The catalog of the task.</param>
    /// <param name="data">The data.</param>
    /// <param name="estimator">The pipeline.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of rows or groups.</param>
    /// <param name="labelColumnName">The label column of the scored data, which the metrics are computed from.</param>
    /// <param name="groupColumnName">A column of the data whose equal values mark rows that stay in one fold.</param>
    /// <param name="stratificationColumnName">The label column of the data, if the pipeline gives it another name.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<MulticlassClassificationMetrics>> CrossValidateStratified(
        this MulticlassClassificationCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        string? stratificationColumnName = null,
        int seed = 0
    ) =>
        FoldPlan
            .Stratified(data, stratificationColumnName ?? labelColumnName, groupColumnName, numberOfFolds, seed)
            .Run(estimator, fold => fold.Evaluate(catalog, labelColumnName));

    /// <inheritdoc cref="CrossValidateStratified(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, int, string, string?, string?, int)"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<CalibratedBinaryClassificationMetrics>> CrossValidateStratified(
        this BinaryClassificationCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        string? stratificationColumnName = null,
        int seed = 0
    ) =>
        FoldPlan
            .Stratified(data, stratificationColumnName ?? labelColumnName, groupColumnName, numberOfFolds, seed)
            .Run(estimator, fold => fold.Evaluate(catalog, labelColumnName));

    /// <inheritdoc cref="CrossValidateStratified(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, int, string, string?, string?, int)"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<RegressionMetrics>> CrossValidateStratified(
        this RegressionCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        string? stratificationColumnName = null,
        int seed = 0
    ) =>
        FoldPlan
            .Stratified(data, stratificationColumnName ?? labelColumnName, groupColumnName, numberOfFolds, seed, byRank: true)
            .Run(estimator, fold => catalog.Evaluate(fold.Scored, labelColumnName));

    /// <summary>Trains on earlier rows and tests on later ones, which random folds would flatter. The earliest fold comes first.</summary>
    /// <param name="catalog">The catalog of the task.</param>
    /// <param name="data">The data, in any order.</param>
    /// <param name="estimator">The pipeline.</param>
    /// <param name="timeColumnName">A column of dates, times or numbers, which may be text. Rows without a value are left out.</param>
    /// <param name="numberOfFolds">At least 1, and less than the number of different times.</param>
    /// <param name="labelColumnName">The label column of the scored data, which the metrics are computed from.</param>
    /// <param name="groupColumnName">A column whose equal values mark a group. No fold trains on a group that it tests.</param>
    /// <param name="gap">How long before its test a fold stops training: in days, or in the unit of a column of numbers.</param>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<MulticlassClassificationMetrics>> CrossValidateInTime(
        this MulticlassClassificationCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        string timeColumnName,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        double gap = 0
    ) =>
        FoldPlan
            .InTime(data, timeColumnName, groupColumnName, numberOfFolds, gap)
            .Run(estimator, fold => fold.Evaluate(catalog, labelColumnName));

    /// <inheritdoc cref="CrossValidateInTime(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, string, int, string, string?, double)"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<CalibratedBinaryClassificationMetrics>> CrossValidateInTime(
        this BinaryClassificationCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        string timeColumnName,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        double gap = 0
    ) =>
        FoldPlan
            .InTime(data, timeColumnName, groupColumnName, numberOfFolds, gap)
            .Run(estimator, fold => fold.Evaluate(catalog, labelColumnName));

    /// <inheritdoc cref="CrossValidateInTime(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, string, int, string, string?, double)"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<RegressionMetrics>> CrossValidateInTime(
        this RegressionCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        string timeColumnName,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        double gap = 0
    ) =>
        FoldPlan
            .InTime(data, timeColumnName, groupColumnName, numberOfFolds, gap)
            .Run(estimator, fold => catalog.Evaluate(fold.Scored, labelColumnName));

    /// <summary>
    /// Adds a key column of the folds of <c>CrossValidateStratified</c>. If you pass its name to <c>CrossValidate</c> as
    /// <c>samplingKeyColumnName</c>, give both the same number of folds.
    /// </summary>
    /// <param name="catalog">The data operations.</param>
    /// <param name="data">The data, whose labels and groups are read now.</param>
    /// <param name="labelColumnName">A column of keys, text, numbers or Booleans.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of rows or groups.</param>
    /// <param name="outputColumnName">The name of the new column.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    /// <param name="groupColumnName">A column whose equal values mark rows that stay in one fold.</param>
    public static IDataView AddStratifiedFolds(
        this DataOperationsCatalog catalog,
        IDataView data,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        int numberOfFolds = 5,
        string outputColumnName = "Fold",
        int seed = 0,
        string? groupColumnName = null
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(outputColumnName);
        return FoldPlan.Stratified(data, labelColumnName, groupColumnName, numberOfFolds, seed).WithFoldColumn(outputColumnName);
    }
}
