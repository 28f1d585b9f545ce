using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Learning;

namespace ChoquetML.Core.PostFit.Updating;

/// <summary>How a model was fitted, and what has happened to its rows since. It decides when the fit has gone stale.</summary>
/// <param name="Settings">Those of the fit; null if they cannot be had again.</param>
internal sealed record FitHistory(FitSettings? Settings, int FitRows)
{
    // By chance, this much evidence builds up once in tens of thousands of rows.
    private const double LeastEvidence = 8;

    // A few odd rows would change little in the fit of a long table.
    private const double EvidenceForEachRow = 2e-4;

    // Auto learns so much from its rows that it is worth fitting again after these shares of them.
    private const double MostAddedShare = 1;
    private const double MostRemovedShare = 0.25;

    // Where the data has changed, the rows that go are likely to be those of the old kind.
    private const double MostRemovedShareAfterDrift = 0.1;

    public int AddedRows { get; init; }

    public int RemovedRows { get; init; }

    /// <summary>Whether added rows have ever shown that the data changes.</summary>
    public bool HasDrifted { get; init; }

    public DriftDetector Drift { get; init; } = DriftDetector.Fresh;

    /// <summary>Why what was fitted no longer suits the rows; null if it does.</summary>
    public string? Staleness =>
        IsDrifting ? "the added rows were predicted clearly worse than the earlier ones"
        : IsAuto && AddedRows > MostAddedShare * FitRows ? "more rows have been added than the fit had"
        : RemovedRows > RemovableShare * FitRows ? Text.Of($"{RemovedRows:N0} rows have been removed since a fit of {FitRows:N0}")
        : null;

    private bool IsAuto => Settings?.IsAuto == true;

    private bool IsDrifting => Drift.Evidence > LeastEvidence + (EvidenceForEachRow * FitRows);

    private double RemovableShare =>
        HasDrifted ? MostRemovedShareAfterDrift
        : IsAuto ? MostRemovedShare
        : double.PositiveInfinity;

    /// <summary>A custom measure is not saved among the settings, so such a model is never fitted again.</summary>
    public static FitHistory Of(FitSettings settings, int rows) => new(settings.CustomMeasure is null ? settings : null, rows);

    public static FitHistory Read(ModelReader reader, IRowModel model)
    {
        if (reader.Version < 3)
        {
            var settings = model is AutoModel auto ? new FitSettings { IsAuto = true, Objective = auto.Objective } : null;
            return new FitHistory(settings, model.Stored.Count);
        }

        return new FitHistory(reader.Flag("settings") ? FitSettings.Read(reader) : null, reader.Int("updates", 1))
        {
            AddedRows = reader.Int("updates"),
            RemovedRows = reader.Int("updates"),
            HasDrifted = reader.Flag("updates"),
            Drift = DriftDetector.Read(reader),
        };
    }

    public void Write(ModelWriter writer)
    {
        writer.Flag(Settings is not null);
        Settings?.Write(writer);
        Array.ForEach([FitRows, AddedRows, RemovedRows], writer.Int);
        writer.Flag(HasDrifted);
        Drift.Write(writer);
    }

    public FitHistory After(IFittedModel model, RowChange change, Execution execution) =>
        this with
        {
            AddedRows = int.CreateSaturating((long)AddedRows + change.AddedCount),
            RemovedRows = int.CreateSaturating((long)RemovedRows + model.Training.Outcomes.Count - change.Kept.Length),
            Drift = Drift.After(model, change, execution),
        };

    /// <summary>The history from a new start with this many rows.</summary>
    public FitHistory Restarted(int rows) => new(Settings, rows) { HasDrifted = HasDrifted || IsDrifting };
}

/// <summary>
/// Drift detection: are added rows predicted worse than those of the fit? Each loss becomes a conformal p-value, and a power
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
