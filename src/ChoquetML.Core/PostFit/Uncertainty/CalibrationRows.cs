namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>Keeps what a calibration needs of one training row that was predicted without itself.</summary>
/// <param name="predictor">The predictor, whose last prediction this is.</param>
internal delegate T RowSummary<T>(int row, float[] scores, Neighborhood around, IPredictor predictor);

/// <summary>
/// A conformal calibration set: training rows predicted as if they were new. Queries that equal a training row are easier than
/// others, and are held to trials of their own; so repeated rows neither narrow the answers for new ones, nor widen those for
/// common ones.
/// </summary>
/// <param name="OfNew">Distinct rows, each without its group and its equals.</param>
/// <param name="OfSeen">Repeated rows, each without its group only.</param>
internal sealed record CalibrationRows<T>(T[] OfNew, T[] OfSeen)
{
    private const int EnoughSeen = 50;

    /// <summary>Makes a calibration of each kind of row, and gives the function that picks the one for a query.</summary>
    public Func<Neighborhood, TCalibration> Calibrate<TCalibration>(Func<T[], TCalibration> calibrate)
    {
        var ofNew = calibrate(OfNew);
        var ofSeen = OfSeen.Length >= Math.Min(EnoughSeen, OfNew.Length) ? calibrate(OfSeen) : ofNew;
        return around => around.HasEqualRow ? ofSeen : ofNew;
    }
}

/// <summary>Runs <see cref="CalibrationRows{T}"/> on as many rows as a few seconds allow.</summary>
internal static class CalibrationRows
{
    private const double Budget = 6e9;
    private const int FewestRows = 400;
    private const int MostRows = 4000;
    private const int FewestRowsOfClass = 200;

    /// <param name="byClass">Whether to sample each class by itself, so that a rare one has rows enough.</param>
    public static CalibrationRows<T> Run<T>(
        IFittedModel model,
        NeighborhoodFinder finder,
        RowSummary<T> summarize,
        Execution execution,
        bool byClass = false
    )
        where T : struct
    {
        var equalRows = finder.EqualRows;
        var outcomes = model.Training.Outcomes;
        int count = QueryCosts.Afford(Budget, model.Costs.Search + finder.Model.Costs.Search, FewestRows, MostRows);
        int ofClass = Math.Max(FewestRowsOfClass, count / outcomes.ClassCount);
        int[] rows = Array.FindAll(Sorting.Shuffled(equalRows.GroupOf.Length, new Random(0)), model.CanLeaveOut);

        T[] Try(IEnumerable<int> candidates, Func<int, Func<int, bool>> without)
        {
            int[] tried = byClass
                ? [.. candidates.GroupBy(outcomes.ClassOf).SelectMany(members => members.Take(ofClass))]
                : [.. candidates.Take(count)];
            var trials = new T?[tried.Length];
            execution.For(tried.Length, model.CreatePredictor, (predictor, place) =>
            {
                int row = tried[place];
                float[] scores = new float[outcomes.ClassCount];
                if (finder.OfRow(row, without(row)) is { } around && predictor.TryPredictLeftOut(row, without(row), scores))
                {
                    trials[place] = summarize(row, scores, around, predictor);
                }
            });
            return [.. trials.OfType<T>()];
        }

        return new CalibrationRows<T>(
            Try(rows.DistinctBy(row => equalRows.GroupOf[row]), finder.WithoutEquals),
            Try(rows.Where(finder.HasEqualThatStays), finder.Without)
        );
    }
}
