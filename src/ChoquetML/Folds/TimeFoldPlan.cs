using System.Globalization;
using ChoquetML.Bridge;
using ChoquetML.Scoring;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Folds;

/// <summary>Cross-validates a pipeline on the <see cref="TimeFolds"/> of a data view.</summary>
internal sealed record TimeFoldPlan(string TimeColumnName, string? GroupColumnName, int NumberOfFolds, double Gap = 0)
{
    private const int Training = 0;
    private const int Test = 1;
    private const int Parts = 2;

    public TrainCatalogBase.CrossValidationResult<TMetrics>[] Run<TMetrics>(
        IDataView data,
        IEstimator<ITransformer> estimator,
        Func<IDataView, TMetrics> evaluate
    )
        where TMetrics : class
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(estimator);
        var column = TimeColumnOf(data);
        var (ids, times, groups) = RowValues.Read(data, column, GroupColumnName);
        double gap = column.Type is NumberDataViewType ? Gap : Gap * TimeSpan.TicksPerDay;
        return
        [
            .. TimeFolds
                .Split(times.ConvertAll(NumberOf), groups, NumberOfFolds, gap)
                .Select(
                    (rows, fold) =>
                    {
                        var (training, test) = Views(data, ids, rows.Training, rows.Test);
                        var model = estimator.Fit(training);

                        // The metrics need the label, so the steps that are scoped for training and testing run too.
                        var scored = Pipelines.StepsOf(model).Aggregate(test, (view, step) => step.Transform(view));
                        return MlNetBridge.FoldResult(model, evaluate(scored), scored, fold);
                    }
                ),
        ];
    }

    /// <summary>ML.NET's loaders give the default date for an empty cell.</summary>
    private static double NumberOf(object? time) =>
        time switch
        {
            null => double.NaN,
            DateTime date => date == default ? double.NaN : date.Ticks,
            DateTimeOffset date => date == default ? double.NaN : date.UtcTicks,
            TimeSpan span => span.Ticks,
            _ => Convert.ToDouble(time, CultureInfo.InvariantCulture),
        };

    private static (IDataView Training, IDataView Test) Views(IDataView data, List<DataViewRowId> ids, int[] training, int[] test)
    {
        int[] parts = [.. Enumerable.Repeat(-1, ids.Count)];
        Array.ForEach(training, row => parts[row] = Training);
        Array.ForEach(test, row => parts[row] = Test);
        string name = FoldedDataView.FreeName(data);
        var marked = new FoldedDataView(data, ids.Zip(parts), Parts, name);
        var ml = new MLContext();
        var dropping = ml.Transforms.DropColumns(name).Fit(marked);
        IDataView Part(int part) =>
            dropping.Transform(ml.Data.FilterRowsByKeyColumnFraction(marked, name, part / (double)Parts, (part + 1.0) / Parts));
        return (Part(Training), Part(Test));
    }

    private DataViewSchema.Column TimeColumnOf(IDataView data)
    {
        var column = RowValues.ScalarColumn(data, TimeColumnName, "time", "timeColumnName");
        return column.Type is NumberDataViewType or DateTimeDataViewType or DateTimeOffsetDataViewType or TimeSpanDataViewType
            ? column
            : throw ColumnErrors.Mismatch(
                $"The time column '{TimeColumnName}' must hold dates or numbers, but it is {ColumnKind.Of(column.Type)}. Load it as such, or convert text with ConvertType(\"{TimeColumnName}\", outputKind: DataKind.DateTime)."
            );
    }
}
