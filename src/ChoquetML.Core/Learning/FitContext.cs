namespace ChoquetML;

/// <summary>What every step of a fit works from and reports to.</summary>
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
    private Trials? _trials;

    public FitReport Report { get; } = new([], []);

    /// <summary>One set of trials serves the measure and the votes.</summary>
    public Trials TrialsFor(int distinctFeatures) => _trials ??= new Trials(this, distinctFeatures);

    public void Approximate(FormattableString how)
    {
        Report.Approximations.Add(Text.Of(how));
        Execution.Warn(new FitWarning(FitWarningKind.Approximation, $"Approximation: {Text.Of(how)}"));
    }

    public void FallBack(FormattableString how)
    {
        Report.Choices.Add(Text.Of(how));
        Execution.Warn(new FitWarning(FitWarningKind.Fallback, Text.Of(how)));
    }

    public void Choose(FormattableString what) => Report.Choices.Add(Text.Of(what));
}
