using ChoquetML.Core.Auto.Model;
using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Paper.Learning;

namespace ChoquetML.Core.PostFit.Updating;

/// <summary>How a model was fitted, and what has happened to its rows since. It decides when the fit has gone stale.</summary>
/// <param name="Settings">Those of the fit; null if they cannot be had again.</param>
/// <param name="FitRows">The number of rows in the fit.</param>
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
