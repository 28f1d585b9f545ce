using ChoquetML.Core.Common.Folds;
using ChoquetML.Scoring;

namespace ChoquetML.Folds;

/// <summary>The rows of a data view that each fold trains and tests on, and the cross-validation on them.</summary>
internal sealed class FoldPlan(IDataView data, List<DataViewRowId> ids, IReadOnlyList<(int[] Training, int[] Test)> folds)
{
    /// <summary>Folds that spread each label evenly, or with <c>byRank</c> each run of neighbouring amounts.</summary>
    public static FoldPlan Stratified(IDataView data, string label, string? group, int count, int seed, bool byRank = false)
    {
        ArgumentNullException.ThrowIfNull(data);
        var rows = data.ValuesOf(data.ScalarColumn(label, "labelColumnName or stratificationColumnName"));
        var folds = Deal(rows.ConvertAll(row => row.Value), GroupsOf(data, group), count, seed, byRank);
        return new(data, rows.ConvertAll(row => row.Id), folds);
    }

    /// <summary>The rows of those folds, as places among the labels.</summary>
    public static (int[] Training, int[] Test)[] Deal<T>(
        IReadOnlyList<T> labels,
        IReadOnlyList<object?>? groups,
        int count,
        int seed,
        bool byRank
    )
    {
        int[] foldOf =
            byRank ? FoldAssignment.AssignByRank(labels, groups, count, seed)
            : groups is null ? FoldAssignment.Assign(labels, count, seed)
            : FoldAssignment.AssignByGroup(labels, groups, count, seed);
        int[] all = Sorting.Identity(labels.Count);
        (int[], int[]) Split(int fold) =>
            (Array.FindAll(all, row => foldOf[row] != fold), Array.FindAll(all, row => foldOf[row] == fold));
        return [.. Enumerable.Range(0, count).Select(Split)];
    }

    /// <summary>The folds of <see cref="TimeFolds"/>. The gap is in days, unless the times are plain numbers.</summary>
    public static FoldPlan InTime(IDataView data, string time, string? group, int count, double gap)
    {
        ArgumentNullException.ThrowIfNull(data);
        var column = data.ScalarColumn(time, "timeColumnName");
        var format = column.Type is TextDataViewType ? EncoderAlone(data, time)?.Format ?? throw HoldsNoTimes(time) : null;
        bool areNumbers = column.Type is NumberDataViewType || format?.Kind == ValueKind.Number;
        var rows = data.ValuesOf(column);

        // ML.NET's loaders give the default date for an empty cell.
        var times = rows.ConvertAll(row =>
            row.Value switch
            {
                null or DateTime { Ticks: 0 } or DateTimeOffset { Ticks: 0 } => double.NaN,
                DateTime date => (date - DateTime.UnixEpoch).TotalSeconds,
                DateTimeOffset date => (date - DateTimeOffset.UnixEpoch).TotalSeconds,
                TimeSpan span => span.TotalSeconds,
                string text when format is not null => format.TryParse(text, out double value) ? value : double.NaN,
                var number when areNumbers => Convert.ToDouble(number, CultureInfo.InvariantCulture),
                _ => throw HoldsNoTimes(time),
            }
        );
        gap *= areNumbers ? 1 : TimeSpan.FromDays(1).TotalSeconds;
        return new(data, rows.ConvertAll(row => row.Id), TimeFolds.Split(times, GroupsOf(data, group), count, gap));
    }

    /// <summary>The data with a key column of the fold that tests each row.</summary>
    public IDataView WithFoldColumn(string name) => WithKeys(name, [.. folds.Select(fold => fold.Test)]);

    public TrainCatalogBase.CrossValidationResult<T>[] Run<T>(IEstimator<ITransformer> estimator, Func<ScoredFold, T> evaluate)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(estimator);
        var results = new TrainCatalogBase.CrossValidationResult<T>[folds.Count];
        for (int number = 0; number < folds.Count; number++)
        {
            var (training, test) = (ViewOf(folds[number].Training), ViewOf(folds[number].Test));
            var model = estimator.Fit(training);

            // The metrics need the label, so the steps that are scoped for training and testing run too.
            var fold = new ScoredFold(training, test, new TransformerChain<ITransformer>([.. Pipelines.StepsOf(model)]));
            results[number] = MlNetBridge.FoldResult(model, evaluate(fold), fold.Scored, number);
        }

        return results;
    }

    private static List<object?>? GroupsOf(IDataView data, string? groupColumnName) =>
        groupColumnName is null
            ? null
            : data.ValuesOf(data.ScalarColumn(groupColumnName, nameof(groupColumnName))).ConvertAll(row => row.Value);

    /// <summary>How <c>FeaturizeTable</c> reads a column that is judged on its own; null unless as numbers or times.</summary>
    public static ValueEncoder? EncoderAlone(IDataView data, string name)
    {
        string[] others = [.. data.Schema.Select(column => column.Name).Where(other => other != name).Distinct()];
        var featurizer = new TableFeaturizingEstimator(new MLContext(), new() { IgnoredColumns = others });
        try
        {
            return featurizer.Fit(data).Schema.Encoders[0] as ValueEncoder;
        }
        catch (TableException error) when (error.Problems[0].Line is null)
        {
            return null;
        }
    }

    private static ArgumentOutOfRangeException HoldsNoTimes(string name) =>
        ColumnErrors.Mismatch($"The column '{name}' holds neither dates nor numbers. Name one that does in timeColumnName.");

    /// <summary>The data with a key for each set of rows. A row that is in none has the missing key.</summary>
    private IDataView WithKeys(string name, int[][] sets)
    {
        var keys = ids.ToDictionary(id => id, _ => 0u);
        for (uint set = 0; set < sets.Length; set++)
        {
            Array.ForEach(sets[set], row => keys[ids[row]] = set + 1);
        }

        return data.WithValues(name, new KeyDataViewType(typeof(uint), sets.Length), keys);
    }

    private IDataView ViewOf(int[] rows)
    {
        string name = Guid.NewGuid().ToString();
        var ml = new MLContext();
        var kept = ml.Data.FilterRowsByKeyColumnFraction(WithKeys(name, [rows]), name);
        return ml.Transforms.DropColumns(name).Fit(kept).Transform(kept);
    }
}
