using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.PostFit.Updating;

/// <summary>
/// Tests whether added rows are predicted worse than the rows of the fit were. Each loss becomes a conformal p-value, and a power
/// martingale of those (Vovk, Nouretdinov and Gammerman, 2003) is summed by Page's CUSUM rule, so small updates add up.
/// </summary>
/// <param name="UsualLosses">The losses of some rows of the fit, each left out, in ascending order. Empty until the first update.</param>
/// <param name="Evidence">The logarithm of how much likelier the latest losses are if the data has changed.</param>
internal sealed record DriftDetector(double[] UsualLosses, double Evidence)
{
    // Lower powers wait for larger losses; higher ones need more rows.
    private const double Power = 0.65;

    // In nanoseconds.
    private const double Budget = 1e8;
    private const int FewestRows = 100;
    private const int MostUsualRows = 1000;
    private const int MostAddedRows = 20_000;

    public static DriftDetector Fresh { get; } = new([], 0);

    public static DriftDetector Read(ModelReader reader) =>
        new([.. reader.Array("usual losses", null, 0, ModelReader.Largest).Order()], reader.Number("drift"));

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(UsualLosses);
        writer.Number(Evidence);
    }

    /// <summary>This detector after a model that has not seen the added rows has predicted them.</summary>
    public DriftDetector After(IFittedModel model, RowChange change, Execution execution)
    {
        var quick = model.StandIn;
        double[] usual = UsualLosses.Length > 0 ? UsualLosses : LeftOutLosses(quick, execution);
        double evidence = Evidence;
        foreach (double loss in AddedLosses(quick, change, execution))
        {
            int asLarge = usual.Length - Sorting.FirstWhere(usual.Length, place => usual[place] >= loss);
            double pValue = (asLarge + 1.0) / (usual.Length + 1);
            evidence = Math.Max(0, evidence + Math.Log(Power * Math.Pow(pValue, Power - 1)));
        }

        return new DriftDetector(usual, evidence);
    }

    private static double[] LeftOutLosses(IFittedModel model, Execution execution)
    {
        var (values, outcomes) = (model.Training.Values, model.Training.Outcomes);
        int count = QueryCosts.Afford(Budget, model.Costs.Prediction, FewestRows, MostUsualRows);
        int[] rows = [.. Sorting.Shuffled(outcomes.Count, new Random(0)).Where(model.CanLeaveOut).Take(count)];
        bool AreApart(int row, int other) =>
            !values[row].SequenceEqual(values[other]) && (outcomes.Groups is not { } groups || groups[row] != groups[other]);

        double?[] losses = new double?[rows.Length];
        execution.For(rows.Length, model.CreatePredictor, (predictor, place) =>
        {
            float[] scores = new float[outcomes.ClassCount];
            if (predictor.TryPredictLeftOut(rows[place], other => AreApart(rows[place], other), scores))
            {
                losses[place] = LossOf(outcomes, rows[place], scores);
            }
        });
        return [.. losses.OfType<double>().Order()];
    }

    /// <summary>In a random order, since a sorted file would put its hard rows in a run. A new class is no sign of drift.</summary>
    private static double[] AddedLosses(IFittedModel model, RowChange change, Execution execution)
    {
        var outcomes = change.Training.Outcomes;
        double[] known = model.Training.Outcomes.ClassWeights();
        int[] rows =
        [
            .. Sorting
                .Shuffled(change.AddedCount, new Random(0))
                .Select(place => change.Kept.Length + place)
                .Where(row => known.ElementAtOrDefault(outcomes.ClassOf(row)) > 0)
                .Take(QueryCosts.Afford(Budget, model.Costs.Prediction, FewestRows, MostAddedRows)),
        ];
        double[] losses = new double[rows.Length];
        execution.For(rows.Length, model.CreatePredictor, (predictor, place) =>
        {
            float[] scores = new float[known.Length];
            predictor.Predict(change.Training.QueryFor(model.Training, rows[place]), scores);
            losses[place] = LossOf(outcomes, rows[place], scores);
        });
        return losses;
    }

    private static double LossOf(Outcomes outcomes, int row, float[] scores) =>
        outcomes.Task is Regression ? Math.Abs(outcomes.Values[row] - scores[0]) : Math.Max(0, 1 - scores[outcomes.ClassOf(row)]);
}
