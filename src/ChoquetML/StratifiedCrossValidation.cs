using ChoquetML;
using ChoquetML.Folds;
using Microsoft.ML.Data;

namespace Microsoft.ML;

/// <summary>ML.NET's <c>CrossValidate</c> on stratified folds, in which every row is tested exactly once.</summary>
public static class StratifiedCrossValidation
{
    /// <summary>Cross-validates with every class spread evenly over the folds.</summary>
    /// <param name="catalog">The catalog of the task.</param>
    /// <param name="data">The data.</param>
    /// <param name="estimator">The pipeline, with any trainer.</param>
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
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        var (folded, fold) = Fold(
            data,
            new FoldPlan(stratificationColumnName ?? labelColumnName, groupColumnName, numberOfFolds, seed)
        );
        return catalog.CrossValidate(folded, estimator, numberOfFolds, labelColumnName, fold);
    }

    /// <summary>Cross-validates with true and false spread evenly over the folds.</summary>
    /// <inheritdoc cref="CrossValidateStratified(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, int, string, string?, string?, int)" path="/param"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<CalibratedBinaryClassificationMetrics>> CrossValidateStratified(
        this BinaryClassificationCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        string? stratificationColumnName = null,
        int seed = 0
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        var (folded, fold) = Fold(
            data,
            new FoldPlan(stratificationColumnName ?? labelColumnName, groupColumnName, numberOfFolds, seed)
        );
        return catalog.CrossValidate(folded, estimator, numberOfFolds, labelColumnName, fold);
    }

    /// <summary>Cross-validates with low and high labels spread evenly over the folds, by rank.</summary>
    /// <inheritdoc cref="CrossValidateStratified(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, int, string, string?, string?, int)" path="/param"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<RegressionMetrics>> CrossValidateStratified(
        this RegressionCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null,
        string? stratificationColumnName = null,
        int seed = 0
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        var (folded, fold) = Fold(
            data,
            new FoldPlan(stratificationColumnName ?? labelColumnName, groupColumnName, numberOfFolds, seed)
            {
                SpreadsRanks = true,
            }
        );
        return catalog.CrossValidate(folded, estimator, numberOfFolds, labelColumnName, fold);
    }

    /// <summary>The data with a column of folds that hides none of its own.</summary>
    private static (IDataView Data, string FoldColumnName) Fold(IDataView data, FoldPlan plan)
    {
        ArgumentNullException.ThrowIfNull(data);
        string name = FoldedDataView.FreeName(data);
        return ((plan with { LabelArgument = "stratificationColumnName" }).AddTo(data, name), name);
    }
}
