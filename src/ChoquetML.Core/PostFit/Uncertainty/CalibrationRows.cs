using ChoquetML.Core.Common.Models;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>Keeps what a calibration needs of one training row that was predicted without itself.</summary>
internal delegate T RowSummary<T>(double label, float[] scores, Neighborhood around);

/// <summary>
/// Training rows predicted as if they were new. Queries that equal a training row are easier than others, and are held to
/// trials of their own; so repeated rows neither narrow the answers for new ones, nor widen those for common ones.
/// </summary>
/// <param name="OfNew">Distinct rows, each without its group and its equals.</param>
/// <param name="OfSeen">Repeated rows, each without its group only.</param>
internal sealed record CalibrationRows<T>(T[] OfNew, T[] OfSeen)
{
    private const int EnoughSeen = 50;

    public ConformalQuantiles ToQuantiles(Func<T, double> oddness)
    {
        double[] ofNew = [.. OfNew.Select(oddness).Order()];
        return new ConformalQuantiles(
            ofNew,
            OfSeen.Length >= Math.Min(EnoughSeen, OfNew.Length) ? [.. OfSeen.Select(oddness).Order()] : ofNew
        );
    }
}

/// <summary>How odd the true labels were in the trials, in ascending order.</summary>
internal sealed class ConformalQuantiles(double[] ofNew, double[] ofSeen)
{
    // Keeps a product such as 0.9 × 10 from rounding up to the next rank.
    private const double Rounding = 1e-9;

    /// <summary>The oddness that a new label stays within with at least this chance; infinite if the trials are too few to say.</summary>
    public double At(double coverage, Neighborhood around)
    {
        double[] sorted = around.HasEqualRow ? ofSeen : ofNew;
        int rank = Math.Max(1, (int)Math.Ceiling(((sorted.Length + 1) * coverage) - Rounding));
        return rank <= sorted.Length ? sorted[rank - 1] : double.PositiveInfinity;
    }
}

/// <summary>Runs <see cref="CalibrationRows{T}"/> on as many rows as a few seconds allow.</summary>
internal static class CalibrationRows
{
    private const double Budget = 6e9;
    private const int FewestRows = 400;
    private const int MostRows = 4000;

    public static CalibrationRows<T> Run<T>(
        IFittedModel model,
        NeighborhoodFinder finder,
        RowSummary<T> summarize,
        Execution execution
    )
        where T : struct
    {
        var equalRows = finder.EqualRows;
        int count = QueryCosts.Afford(Budget, model.Costs.Search + finder.Model.Costs.Search, FewestRows, MostRows);
        int[] rows = Array.FindAll(Sorting.Shuffled(equalRows.GroupOf.Length, new Random(0)), model.CanLeaveOut);
        bool HasEqualThatStays(int row) => equalRows[equalRows.GroupOf[row]].ToArray().Any(finder.Without(row));

        T[] Try(IEnumerable<int> candidates, Func<int, Func<int, bool>> without)
        {
            int[] tried = [.. candidates.Take(count)];
            var trials = new T?[tried.Length];
            execution.For(tried.Length, model.CreatePredictor, (predictor, place) =>
            {
                int row = tried[place];
                float[] scores = new float[model.Training.Outcomes.ClassCount];
                if (finder.OfRow(row, without(row)) is { } around && predictor.TryPredictLeftOut(row, without(row), scores))
                {
                    trials[place] = summarize(model.Training.Outcomes.Values[row], scores, around);
                }
            });
            return [.. trials.OfType<T>()];
        }

        return new CalibrationRows<T>(
            Try(rows.DistinctBy(row => equalRows.GroupOf[row]), finder.WithoutEquals),
            Try(rows.Where(HasEqualThatStays), finder.Without)
        );
    }
}
