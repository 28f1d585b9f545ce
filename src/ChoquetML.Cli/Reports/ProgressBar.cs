using Spectre.Console;

namespace ChoquetML.Cli.Reports;

/// <summary>One progress bar, or nothing when no terminal is watching.</summary>
internal sealed class ProgressBar(ProgressTask? task) : IProgress<FitProgress>
{
    private const int LongestDescription = 36;

    public void Report(FitProgress value) => Report(value.Stage, value.Fraction);

    public void Report(double share) => task?.Value = Math.Clamp(share, 0, 0.999);

    public void Report(string description, double share)
    {
        task?.Description = Markup.Escape(Wording.Shorten(SafeText.Visible(description), LongestDescription));
        Report(share);
    }

    /// <summary>Shows the stages of one of several equal parts of the job.</summary>
    public IProgress<FitProgress> Part(int part, long parts) => new PartProgress(this, part, parts);

    private sealed class PartProgress(ProgressBar bar, int part, long parts) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => bar.Report($"{part + 1}/{parts} {value.Stage}", (part + value.Fraction) / parts);
    }
}
