using ChoquetML.Cli.Reports.Studies;

namespace ChoquetML.Cli.Commands;

internal sealed class ExperimentCommand : ToolCommand
{
    private readonly Argument<string> _kind = new("duplicates|correlated")
    {
        Description = "Whether the extra features are exact or noisy copies of one feature.",
    };
    private readonly Option<int?> _repeats = Flag.Repeats("How many random data sets to average over.");
    private readonly OutputOption _html = Flag.Html();
    private readonly OutputOption _png = new("--png", "Also save the accuracy curves as an image.");
    private readonly ModelFlags _modelFlags = new();

    public ExperimentCommand()
        : base("experiment", "Run the paper's synthetic study: accuracy as 0 to 15 redundant features are added.") =>
        Accept([_kind], [_repeats, _html, _png, .. _modelFlags.OptionsForSeveral]);

    public override IReadOnlyList<string> Examples =>
        ["experiment duplicates --html study.html", "experiment correlated --repeats 5 --distances manhattan,cfr.5,auto"];

    /// <summary>The study's figures for a page: the decision boundaries, and the curves that have not been measured yet.</summary>
    public static Section[] Figures(Terminal terminal, SyntheticStudy study, int repeats, params Redundancy[] measured)
    {
        var others = Enum.GetValues<Redundancy>()
            .Except(measured)
            .Select(other => Measure(terminal, study, other, repeats))
            .ToList();
        var sections = terminal.WithProgress("Drawing boundaries", _ => StudyReport.Figures(others, study.MapBoundaries()));
        terminal.NoteApproximations(study.Approximations);
        return sections;
    }

    protected override void Run(Invocation call)
    {
        var redundancy = call.Get(_kind).ToUpperInvariant() switch
        {
            "DUPLICATES" => Redundancy.Duplicates,
            "CORRELATED" => Redundancy.Correlated,
            _ => throw new BadUsageException(
                $"there is no experiment {Phrase.Quote(call.Get(_kind))}. Choose duplicates or correlated."
            ),
        };
        var (contenders, settings) = _modelFlags.ReadSeveral(call, Contender.OfStudy);
        call.CheckOutput(_html);
        call.CheckOutput(_png);

        int count = call.Get(_repeats) ?? 1;
        var study = new SyntheticStudy(contenders, settings, call.Cancellation);
        var result = Measure(call.Terminal, study, redundancy, count);
        call.Terminal.NoteApproximations(study.Approximations);
        var report = new StudyReport(result, count, settings.Seed, _modelFlags.Describe(call), [.. study.Approximations]);
        if (call.Get(_png) is { } image)
        {
            OutputFormat.Png.Save(call.Terminal, image, report.ToPng(), call.Cancellation);
        }

        var figures = call.Has(_html) ? Figures(call.Terminal, study, count, redundancy) : [];
        call.Show(report.ToJson, report.ToDocument(figures), call.Get(_html));
    }

    private static StudyResult Measure(Terminal terminal, SyntheticStudy study, Redundancy redundancy, int repeats) =>
        terminal.WithProgress(redundancy == Redundancy.Duplicates ? "Adding duplicates" : "Adding correlated features", bar =>
            study.Run(redundancy, repeats, bar.Report)
        );
}
