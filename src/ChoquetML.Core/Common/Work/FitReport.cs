namespace ChoquetML.Core.Common.Work;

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
