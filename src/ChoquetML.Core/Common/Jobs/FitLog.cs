namespace ChoquetML.Core.Common.Jobs;

/// <summary>Where the steps of a fit say what they decided. A sentence that several steps arrive at is kept once.</summary>
internal sealed class FitLog(Execution execution, FitReport? earlier = null)
{
    public FitReport Report { get; } = new([.. earlier?.Approximations ?? []], [.. earlier?.Choices ?? []]);

    public void Approximate(FormattableString how) => TryAdd(Report.Approximations, how);

    public void FallBack(FormattableString how)
    {
        if (TryAdd(Report.Choices, how))
        {
            execution.WarnOf(FitWarningKind.Fallback, Text.Of(how));
        }
    }

    public void Choose(FormattableString what) => TryAdd(Report.Choices, what);

    private static bool TryAdd(List<string> sentences, FormattableString sentence)
    {
        string text = Text.Of(sentence);
        if (sentences.Contains(text))
        {
            return false;
        }

        sentences.Add(text);
        return true;
    }
}

/// <summary>What a fit decided, in sentences for people.</summary>
/// <param name="Approximations">Each way in which the model departs from the exact answer.</param>
/// <param name="Choices">Each value that was tuned, and each fallback.</param>
internal sealed record FitReport(List<string> Approximations, List<string> Choices)
{
    public static FitReport Read(ModelReader reader)
    {
        List<string> Sentences() => [.. reader.List("notes", 100, () => reader.Text("notes"))];
        return new FitReport(Sentences(), Sentences());
    }

    public void Write(ModelWriter writer)
    {
        writer.List(Approximations, writer.Text);
        writer.List(Choices, writer.Text);
    }
}
