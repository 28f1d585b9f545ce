using ChoquetML.Cli.Reports.Studies;

namespace ChoquetML.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("FILE_OR_FOLDER")
    {
        Description = "Tables, or folders of tables.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<int?> _folds = Flag.Folds();
    private readonly Option<int?> _repeats = Flag.Repeats("How often to cross-validate, each time with other folds.");
    private readonly OutputOption _html = Flag.Html();
    private readonly Option<bool> _noStudy = new("--no-study")
    {
        Description = "Leave the paper's synthetic study out of the page.",
    };
    private readonly DataFlags _dataFlags = new();
    private readonly ModelFlags _modelFlags = new();

    public CompareCommand()
        : base("compare", "Compare distances on the same folds of one table or of many, with paired tests.") =>
        Accept([_paths], [_folds, _repeats, _html, _noStudy, .. _modelFlags.OptionsForSeveral, .. _dataFlags.Options]);

    public override IReadOnlyList<string> Examples =>
        [
            "compare flowers.csv --distances manhattan,cfr.25,cfr.5 --repeats 5",
            "compare flowers.csv wines.csv --distances manhattan,mi,cfr.5,auto",
            "compare data-sets/ --ties first --repeats 10 --html comparison.html",
        ];

    protected override void Run(Invocation call)
    {
        var (contenders, settings) = _modelFlags.ReadSeveral(call, Contender.OfPaper);
        var validation = CrossValidation.Of(call.Get(_folds), call.Get(_repeats), settings.Seed);
        string[] paths = DataSetFiles.Find(call.Get(_paths), call.Terminal);
        call.CheckOutput(_html, paths);
        var tables = LoadAll(call, paths, validation, keepsWords: contenders.Any(contender => contender.Apply(settings).IsAuto));
        validation = validation with { GroupName = tables[0].Groups?.Name };

        if (contenders.Contains(Contender.Auto) && settings.Objective is null && !tables[0].IsRegression)
        {
            call.Terminal.Note(
                "Auto aims at log-loss, but is ranked by balanced accuracy. --objective balanced-accuracy aims at that."
            );
        }

        var jobs = tables.SelectMany(table => contenders.Select(contender => (Table: table, Contender: contender))).ToList();
        var evaluations = call.Terminal.WithProgress("Comparing", bar =>
        {
            long started = 0;
            IProgress<FitProgress>? StartSplit(Dataset table)
            {
                bar.Report(table.Name, Interlocked.Increment(ref started) / (double)jobs.Count / validation.SplitCount);
                return null;
            }

            Evaluation Evaluate((Dataset Table, Contender Contender) job, ModelSettings own) =>
                validation.Run(job.Table, job.Contender.Apply(own), _ => StartSplit(job.Table), call.Cancellation);
            return Jobs.Run(jobs, settings, Evaluate, call.Cancellation);
        });

        IEnumerable<string> Gather(Func<Evaluation, IEnumerable<string>> sentences) =>
            from run in jobs.Zip(evaluations)
            from sentence in sentences(run.Second)
            group run.First.Contender.Name by (Set: run.First.Table.Name, Sentence: sentence) into names
            select $"{names.Key.Set} ({string.Join(", ", names)}): {names.Key.Sentence}";

        string[] approximations = [.. Gather(evaluation => evaluation.Approximations)];
        call.Terminal.Warn(Gather(evaluation => evaluation.Warnings));
        call.Terminal.NoteApproximations(approximations);
        string[] distances = [.. contenders.Select(contender => contender.Name)];
        var scores = evaluations.Select(evaluation => evaluation.Mean(scorecard => scorecard.Headline));
        var comparison = new Comparison(DataSetFiles.NamesOf(paths), distances, [.. scores.Chunk(contenders.Count)]);
        string options = _modelFlags.Describe(call);
        var byFold = evaluations.Select(evaluation => evaluation.Repeats.SelectMany(card => card.HeadlineByFold).ToArray());
        var folds = tables.Count == 1 ? new FoldComparison([.. byFold], validation.Folds) : null;
        var report = new ComparisonReport(comparison, folds, tables[0].IsRegression, validation, options, approximations);
        var plain = new ModelSettings
        {
            Ties = settings.Ties,
            Seed = settings.Seed,
            Threads = settings.Threads,
        };
        var study = new SyntheticStudy(Contender.OfStudy, plain, call.Cancellation);
        var figures = call.Has(_html) && !call.Get(_noStudy) ? ExperimentCommand.Figures(call.Terminal, study, 1) : [];
        call.Show(report.ToJson, report.ToDocument(figures), call.Get(_html));
    }

    // Every file is read and checked first, so that a fault in the last does not waste the work on the others.
    private List<Dataset> LoadAll(Invocation call, string[] paths, CrossValidation validation, bool keepsWords)
    {
        var tables = paths.Select(path => _dataFlags.Load(call, path, keepsWords, isOneOfSeveral: paths.Length > 1)).ToList();
        tables.ForEach(validation.Check);
        var regression = tables.Find(table => table.IsRegression);
        var classification = tables.Find(table => !table.IsRegression);
        if (regression is not null && classification is not null)
        {
            throw new BadDataException(
                $"{classification.Name} has classes but {regression.Name} has a number to predict, and their scores cannot be averaged. Compare them apart, or pass --task."
            );
        }

        if (tables.Find(HasConstantTarget) is { } constant)
        {
            throw new BadDataException(
                $"{constant.Name}: the label has the same value in every row, so R² is undefined. Leave the file out, or check --label."
            );
        }

        return tables;
    }

    private static bool HasConstantTarget(Dataset table) =>
        table.Label is NumberLabels targets && targets.Values.Where(float.IsFinite).Distinct().Count() == 1;
}
