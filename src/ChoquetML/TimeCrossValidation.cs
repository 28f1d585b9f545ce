using ChoquetML;
using ChoquetML.Folds;
using Microsoft.ML.Data;

namespace Microsoft.ML;

/// <summary>Cross-validation for rows in time order, which random folds would flatter.</summary>
public static class TimeCrossValidation
{
    /// <summary>Trains on earlier rows and tests on later ones. The earliest fold comes first.</summary>
    /// <param name="catalog">The catalog of the task.</param>
    /// <param name="data">The data, in any order.</param>
    /// <param name="estimator">The pipeline, with any trainer.</param>
    /// <param name="timeColumnName">A column of dates, time spans or numbers. Rows with NaN or the default date are left out.</param>
    /// <param name="numberOfFolds">At least 1, and less than the number of different times.</param>
    /// <param name="labelColumnName">The label column of the scored data, which the metrics are computed from.</param>
    /// <param name="groupColumnName">A column whose equal values mark a group. No fold trains on a group that it tests.</param>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<MulticlassClassificationMetrics>> CrossValidateInTime(
        this MulticlassClassificationCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        string timeColumnName,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        var plan = new TimeFoldPlan(timeColumnName, groupColumnName, numberOfFolds);
        return plan.Run(data, estimator, scored => catalog.Evaluate(scored, labelColumnName));
    }

    /// <inheritdoc cref="CrossValidateInTime(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, string, int, string, string?)"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<CalibratedBinaryClassificationMetrics>> CrossValidateInTime(
        this BinaryClassificationCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        string timeColumnName,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        var plan = new TimeFoldPlan(timeColumnName, groupColumnName, numberOfFolds);
        return plan.Run(data, estimator, scored => catalog.Evaluate(scored, labelColumnName));
    }

    /// <inheritdoc cref="CrossValidateInTime(MulticlassClassificationCatalog, IDataView, IEstimator{ITransformer}, string, int, string, string?)"/>
    public static IReadOnlyList<TrainCatalogBase.CrossValidationResult<RegressionMetrics>> CrossValidateInTime(
        this RegressionCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        string timeColumnName,
        int numberOfFolds = 5,
        string labelColumnName = ChoquetKnnOptionsBase.DefaultLabel,
        string? groupColumnName = null
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        var plan = new TimeFoldPlan(timeColumnName, groupColumnName, numberOfFolds);
        return plan.Run(data, estimator, scored => catalog.Evaluate(scored, labelColumnName));
    }
}
