namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>One training row that was predicted without itself.</summary>
/// <param name="Query">Its values, as its neighbours were sought by.</param>
/// <param name="Probabilities">Empty for a number.</param>
/// <param name="Growth">For a later row, its <see cref="Backtest.Growth"/>.</param>
internal sealed record Trial(
    int Row,
    float[] Query,
    float[] Scores,
    float[] Probabilities,
    Neighborhood Around,
    double Growth = 1
);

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

    /// <summary>Makes a calibration of each kind of row.</summary>
    public Calibrations<TCalibration> Calibrate<TCalibration>(Func<T[], TCalibration> calibrate)
    {
        var ofNew = calibrate(OfNew);
        return new(ofNew, OfSeen.Length >= Math.Min(EnoughSeen, OfNew.Length) ? calibrate(OfSeen) : ofNew);
    }
}

/// <summary>A calibration for new rows, and one for rows that equal a training row.</summary>
internal sealed record Calibrations<T>(T OfNew, T OfSeen)
{
    public T For(Neighborhood around) => around.HasEqualRow ? OfSeen : OfNew;
}

/// <summary>What a calibration needs of the trials under a shift. Those of later rows are saved with the model.</summary>
internal sealed class ShiftedTrials<T>(TimeColumn[] times, Trials trials, Func<Trial, T> summarize, ModelReader? saved)
    where T : unmanaged
{
    private readonly T[]?[] _later = Array.ConvertAll(times, _ => saved?.Array<T>("calibration", null));

    public T[] Under(Shift shift) =>
        _later.ElementAtOrDefault(Array.IndexOf(times, shift.Time)) ?? [.. trials.Under(shift).Select(summarize)];

    public void Write(ModelWriter writer) => Array.ForEach(times, time => writer.Array<T>(Under(new(time, []))));
}

/// <summary>Runs the trials of calibrations, on as many rows as a few seconds allow.</summary>
/// <param name="byClass">Whether to sample each class by itself, so that a rare one has rows enough.</param>
internal sealed class Trials(IFittedModel model, NeighborhoodFinder finder, bool byClass = false)
{
    private const double Budget = 6e9;
    private const int FewestRows = 400;
    private const int MostRows = 4000;
    private const int FewestRowsOfClass = 200;

    // A file may have many different sets of gaps, and each is tried on its own. So the larger sets get fewer rows.
    private const int RowsForOneGap = 800;
    private const int FewestRowsForGaps = 150;

    private readonly TrainingRows _training = model.Training;
    private readonly int[] _rows = Array.FindAll(Sorting.Shuffled(model.Training.Count, new Random(0)), model.CanLeaveOut);

    private int Affordable => QueryCosts.Afford(Budget, model.Costs.Search + finder.Model.Costs.Search, FewestRows, MostRows);

    private IEnumerable<int> DistinctRows => _rows.DistinctBy(row => finder.EqualRows.GroupOf[row]);

    /// <summary>Rows as they are.</summary>
    public CalibrationRows<T> Usual<T>(Func<Trial, T> summarize, Execution execution)
        where T : struct
    {
        int ofClass = Math.Max(FewestRowsOfClass, Affordable / _training.Outcomes.ClassCount);
        T[] Run(IEnumerable<int> candidates, Func<int, Func<int, bool>> without)
        {
            int[] tried = Sample(candidates, byClass ? ofClass : Affordable);
            var trials = new T?[tried.Length];
            execution.For(tried.Length, model.CreatePredictor, (predictor, place) =>
                trials[place] = Try(predictor, tried[place], without(tried[place]), null) is { } trial ? summarize(trial) : null
            );
            return [.. trials.OfType<T>()];
        }

        return new(Run(DistinctRows, finder.WithoutEquals), Run(_rows.Where(finder.HasEqualThatStays), finder.Without));
    }

    /// <summary>Rows put in a query's situation.</summary>
    public IEnumerable<Trial> Under(Shift shift) => shift.Time is { } time ? Later(model.BacktestOf(time)) : Blanked(shift.Gaps);

    /// <summary>Rows with the same gaps (Zaffran and others, 2023).</summary>
    private IEnumerable<Trial> Blanked(int[] columns)
    {
        int count = Math.Max(FewestRowsForGaps, Math.Min(Affordable, RowsForOneGap) / columns.Length);
        var filled = DistinctRows.OrderBy(row => columns.Any(column => _training.IsEmpty(column, _training.Values[row, column])));
        var predictor = model.StandIn.CreatePredictor();
        return Sample(filled, byClass ? Math.Max(FewestRowsForGaps / 2, count / _training.Outcomes.ClassCount) : count)
            .Select(row => Try(predictor, row, finder.WithoutEquals(row), _training.Blanked(row, columns)))
            .OfType<Trial>();
    }

    private IEnumerable<Trial> Later(Backtest backtest)
    {
        var (values, column) = (_training.Values, backtest.Time.Column);
        double meanHorizon = backtest.MeanHorizon(values);
        foreach (var (place, (row, origin)) in backtest.Rows.Zip(backtest.Origins).Index())
        {
            float[] query = values[row].ToArray();
            double growth = Backtest.Growth((double)query[column] - origin, meanHorizon);
            query[column] = origin;
            if (finder.OfShifted(query, other => values[other, column] <= origin) is { } around)
            {
                yield return new(row, query, [.. backtest.Scores[place]], [.. backtest.Probabilities[place]], around, growth);
            }
        }
    }

    private int[] Sample(IEnumerable<int> rows, int count) =>
        byClass
            ? [.. rows.GroupBy(_training.Outcomes.ClassOf).SelectMany(members => members.Take(count))]
            : [.. rows.Take(count)];

    private Trial? Try(IPredictor predictor, int row, Func<int, bool> stays, float[]? changed)
    {
        float[] scores = new float[_training.Outcomes.ClassCount];
        var around = changed is null ? finder.OfRow(row, stays) : finder.OfShifted(changed, stays);
        if (around is null || !predictor.TryPredictLeftOut(row, stays, scores, changed))
        {
            return null;
        }

        float[] probabilities = _training.Outcomes.Task is Regression ? [] : new float[scores.Length];
        if (probabilities.Length > 0)
        {
            predictor.Probabilities(probabilities);
        }

        return new(row, changed ?? [.. _training.Values[row]], scores, probabilities, around);
    }
}
