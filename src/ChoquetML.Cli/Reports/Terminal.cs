using Spectre.Console;

namespace ChoquetML.Cli.Reports;

/// <summary>Sends results to standard output, and notices and progress to standard error.</summary>
/// <remarks><c>interactive</c> is standard error as a terminal, or null if it is a pipe or a file.</remarks>
internal sealed class Terminal(TextWriter output, TextWriter error, IAnsiConsole? interactive = null) : INotices
{
    private const int BufferSize = 1 << 16;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Lock _gate = new();
    private readonly HashSet<string> _told = [];

    public TextWriter Output => output;

    /// <summary>Whether a file is written to standard output, so that printed results must go to standard error.</summary>
    public bool IsOutputTaken { get; set; }

    /// <summary>Where results are printed.</summary>
    public TextWriter Results => IsOutputTaken ? error : output;

    /// <summary>Whether notes are left out; warnings and errors never are.</summary>
    public bool IsQuiet { get; set; }

    /// <summary>Whether results go to the screen, where a progress bar would run into them.</summary>
    public bool OutputIsScreen { get; init; }

    /// <summary>The terminal of this process's own streams.</summary>
    public static Terminal OfProcess()
    {
        // On Windows this sets the code page of the console, which outlives the process.
        var original = Console.OutputEncoding;
        Console.OutputEncoding = Utf8;
        if (OperatingSystem.IsWindows())
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) => RestoreEncoding(original);
        }

        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        };
        var screen = Console.IsErrorRedirected ? null : AnsiConsole.Create(settings);
        var writer = WriterTo(OutputFile.OpenStandardOutput());
        var ansiScreen = screen is { Profile.Capabilities.Ansi: true } ? screen : null;
        return new Terminal(writer, Console.Error, ansiScreen) { OutputIsScreen = !Console.IsOutputRedirected };
    }

    /// <summary>Writes text as all of the tool's results are written: in UTF-8 with no byte-order mark.</summary>
    public static StreamWriter WriterTo(Stream stream) => new(stream, Utf8, BufferSize, leaveOpen: true);

    public void Note(string message)
    {
        if (!IsQuiet)
        {
            Tell("note", Color.Grey, message);
        }
    }

    public void Warn(string message) => Tell("warning", Color.Yellow, message);

    public void Warn(IEnumerable<string> messages) => messages.ToList().ForEach(Warn);

    /// <summary>They save time at little cost in accuracy, and ask nothing of the user, so they are no warnings.</summary>
    public void NoteApproximations(IEnumerable<string> approximations) =>
        approximations.ToList().ForEach(how => Note($"Approximation: {how}"));

    public void Fail(string message) => Tell("error", Color.Red, message);

    public void Print(string line) => Results.WriteLine(SafeText.Visible(line));

    /// <summary>Runs a job, showing a bar on a terminal.</summary>
    public T WithProgress<T>(string description, Func<ProgressBar, T> job, bool printsToScreen = false)
    {
        if (interactive is null || IsQuiet || printsToScreen)
        {
            return job(new ProgressBar(null));
        }

        ProgressColumn[] columns =
        [
            new TaskDescriptionColumn(),
            new ProgressBarColumn { Width = 24 },
            new PercentageColumn(),
            new ElapsedTimeColumn(),
        ];
        var display = interactive.Progress().AutoClear(true).Columns(columns);
        return display.Start(context =>
        {
            var bar = new ProgressBar(context.AddTask("…", maxValue: 1));
            bar.Report(description, 0);
            return job(bar);
        });
    }

    /// <summary>Undoes what a progress bar did, when the process must end without unwinding.</summary>
    public void Restore() => interactive?.Cursor.Show();

    private static void RestoreEncoding(Encoding original)
    {
        try
        {
            Console.OutputEncoding = original;
        }
        catch (IOException)
        {
            // The console has been closed.
        }
    }

    private void WriteOrDrop(string line)
    {
        try
        {
            error.WriteLine(line);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A lost note must not cost the results.
        }
    }

    // Each fold of a cross-validation would repeat the same warnings.
    private void Tell(string kind, Color color, string message)
    {
        lock (_gate)
        {
            if (!_told.Add(message))
            {
                return;
            }

            if (interactive is null)
            {
                WriteOrDrop($"{kind}: {SafeText.Visible(message)}");
            }
            else
            {
                interactive.Write(new Paragraph().Append(kind + ": ", new Style(color)).Append(SafeText.Visible(message) + "\n"));
            }
        }
    }
}

/// <summary>One progress bar, or nothing when no terminal is watching.</summary>
internal sealed class ProgressBar(ProgressTask? task) : IProgress<FitProgress>
{
    private const int LongestDescription = 36;

    public void Report(FitProgress value) => Report(value.Stage, value.Fraction);

    public void Report(double share) => task?.Value = Math.Clamp(share, 0, 0.999);

    public void Report(string description, double share)
    {
        task?.Description = Spectre.Console.Markup.Escape(Wording.Shorten(SafeText.Visible(description), LongestDescription));
        Report(share);
    }

    /// <summary>Shows the stages of one of several equal parts of the job.</summary>
    public IProgress<FitProgress> Part(int part, long parts) => new PartProgress(this, part, parts);

    private sealed class PartProgress(ProgressBar bar, int part, long parts) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => bar.Report($"{part + 1}/{parts} {value.Stage}", (part + value.Fraction) / parts);
    }
}
