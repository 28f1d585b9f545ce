using ChoquetML.Core.Common.Distances;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>What every step of a fit works from.</summary>
/// <param name="Points">The training rows in their final space.</param>
/// <param name="Rule">The gaps between points.</param>
/// <param name="Outcomes">The labels and weights.</param>
/// <param name="Settings">The options.</param>
/// <param name="Execution">Threads, cancellation and logging.</param>
internal sealed record FitContext(
    RowMatrix<double> Points,
    GapRule Rule,
    Outcomes Outcomes,
    FitSettings Settings,
    Execution Execution
)
{
    public FitLog Log { get; } = new(Execution);

    public ILeftOutLoss CreateLoss() => Outcomes.Task.CreateLoss(Outcomes, Settings.Objective);
}
