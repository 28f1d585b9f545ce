using Spectre.Console;

namespace ChoquetML.Cli.Reports;

/// <summary>One progress bar, or nothing when no terminal is watching.</summary>
internal sealed class ProgressBar(ProgressTask? task)
{
    private const int LongestDescription = 36;

    public void Report(double share) => task?.Value = Math.Clamp(share, 0, 0.999);

    public void Report(string description, double share)
    {
        task?.Description = Markup.Escape(Wording.Shorten(SafeText.Visible(description), LongestDescription));
        Report(share);
    }
}
