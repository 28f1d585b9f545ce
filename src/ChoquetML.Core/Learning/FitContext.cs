using ChoquetML.Core.Distances;
using ChoquetML.Core.Tasks;

namespace ChoquetML.Core.Learning;

/// <summary>What every step of a fit works from.</summary>
/// <param name="Points">The training rows in their final space.</param>
/// <param name="Rule">The gaps between points.</param>
/// <param name="Outcomes">The labels and weights.</param>
/// <param name="Settings">The options.</param>
/// <param name="Execution">Threads, cancellation and logging.</param>
internal sealed record FitContext(
    Table<double> Points,
    GapRule Rule,
    Outcomes Outcomes,
    FitSettings Settings,
    Execution Execution
)
{
    public FitLog Log { get; } = new(Execution);

    public ITrialLoss CreateLoss() => Outcomes.Task.CreateLoss(Outcomes, Settings.Objective);
}
