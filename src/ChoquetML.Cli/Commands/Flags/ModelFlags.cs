namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options that choose a model, or the models of a comparison.</summary>
internal sealed class ModelFlags
{
    private static readonly string AllWords =
        $"{string.Join(", ", Contender.All.Select(contender => contender.Word))}, or cfr with any alpha from 0 to 1, as in cfr.25";

    private readonly Option<Contender?> _distance = Flag.Parsed<Contender>(
        "--distance",
        "NAME",
        "Use the paper's trainer, with choquet or a baseline: manhattan, chi, mi, mah, mah1, mami, wfr. Its options below pick it too.",
        $"one of {AllWords}",
        Contender.Find
    );

    private readonly Option<Contender[]?> _distances = Flag.Parsed<Contender[]>(
        "--distances",
        "A,B,...",
        $"Any of {AllWords}. [default: the paper's]",
        $"a list of {AllWords}",
        ParseList
    );
    private readonly Option<bool> _auto = new("--auto")
    {
        Description = "Use Auto, which needs no settings. It is the default where one model is trained.",
    };
    private readonly Option<TuningObjective?> _objective = Flag.Choice(
        "--objective",
        "What tuning aims at. [default: log-loss, whose scores are probabilities]",
        ("log-loss", TuningObjective.LogLoss),
        ("balanced-accuracy", TuningObjective.BalancedAccuracy),
        ("accuracy", TuningObjective.Accuracy)
    );

    private readonly Option<double?> _alpha = Flag.Share(
        "--alpha",
        "The share of the dual measure in the Choquet distance. [default: 0.5]"
    );
    private readonly Option<MeasureKind?> _measure = Flag.Choice(
        "--measure",
        "The measure of the Choquet distance. [default: gamma]",
        ("gamma", MeasureKind.Gamma),
        ("delta", MeasureKind.Delta),
        ("balanced-gamma", MeasureKind.BalancedGamma),
        ("margin", MeasureKind.Margin),
        ("learned", MeasureKind.Learned),
        ("blend", MeasureKind.Blend)
    );

    private readonly Option<int?> _neighbors = Flag.Whole("-k", "How many nearest rows vote. [default: 5]", 1);
    private readonly Option<FeatureScaling?> _scaling = Flag.Choice(
        "--scaling",
        "How numbers are brought to one scale. [default: range]",
        ("range", FeatureScaling.Range),
        ("standard", FeatureScaling.Standard),
        ("rank-blend", FeatureScaling.RankBlend),
        ("none", FeatureScaling.None)
    );

    private readonly Option<TieRule?> _ties = Flag.Choice(
        "--ties",
        "Whether all rows tied for the k-th place vote, or exactly k as in the paper. [default: all]",
        ("all", TieRule.All),
        ("first", TieRule.First)
    );

    private readonly Option<VoteWeighting?> _votes = Flag.Choice(
        "--votes",
        "How much each neighbour counts. [default: equal]",
        ("equal", VoteWeighting.Equal),
        ("distance", VoteWeighting.InverseDistance),
        ("balanced", VoteWeighting.ClassBalanced),
        ("tuned", VoteWeighting.Tuned)
    );

    private readonly Option<bool> _exact = new("--exact")
    {
        Description = "Never approximate on long or wide data, however long it takes.",
    };
    private readonly Option<double?> _falseAlarms = Flag.Chance(
        "--false-alarms",
        "For anomalies: the share of ordinary rows that lie above the threshold. [default: 0.05]",
        example: "0.05"
    );
    private readonly Option<int?> _seed = Flag.Whole("--seed", "Seeds folds and all sampling. [default: 0]", 0);
    private readonly Option<int?> _threads = Flag.Threads();

    public ModelFlags()
    {
        // Their choices would widen every line of the help.
        foreach (var option in new Option[] { _objective, _measure, _votes })
        {
            option.Description = option.Description!.Replace(". [", $": {option.HelpName!.Replace("|", ", ")}. [");
            option.HelpName = "NAME";
        }
    }

    public IEnumerable<Option> OptionsForOne => [_auto, _objective, _distance, .. PaperSettings, _exact, _seed, _threads];

    public IEnumerable<Option> OptionsForSeveral => [_distances, _auto, _objective, .. PaperSettings, _exact, _seed, _threads];

    public Option FalseAlarms => _falseAlarms;

    public IEnumerable<Option> OptionsForDetector => [_falseAlarms, _exact, _seed, _threads];

    private IEnumerable<Option> PaperSettings => [_alpha, _measure, _neighbors, _scaling, _ties, _votes];

    public ModelSettings ReadOne(Invocation call)
    {
        if (call.Get(_auto) && call.Get(_distance) is { } given && given != Contender.Choquet && given != Contender.Auto)
        {
            call.Refuse("with --auto, which learns a Choquet distance", _distance);
        }

        var contender = ReadContender(call);
        return contender.Apply(Read(call, [contender]));
    }

    /// <summary>Says so if a setting has picked the paper's trainer, since that is easy to do unawares.</summary>
    public void TellOfTrainer(Invocation call)
    {
        if (!call.Has(_distance) && PaperSettings.FirstOrDefault(call.Has) is { } given)
        {
            call.Terminal.Note(
                $"{given.Name} picks the paper's trainer. Without its options you get Auto, which is slower and usually predicts better."
            );
        }
    }

    public ModelSettings ReadDetector(Invocation call)
    {
        call.Refuse("on an anomaly detector", OptionsForOne.Except(OptionsForDetector));
        return Read(call, [Contender.Choquet]) with { FalseAlarmRate = call.Get(_falseAlarms) };
    }

    /// <summary>The distances to compare, and the settings that they share. <c>--auto</c> adds Auto.</summary>
    public (IReadOnlyList<Contender> Contenders, ModelSettings Shared) ReadSeveral(
        Invocation call,
        IReadOnlyList<Contender> usual
    )
    {
        var listed = call.Has(_distances) ? call.Get(_distances)! : usual;
        Contender[] contenders = [.. listed.Union(call.Get(_auto) ? [Contender.Auto] : [])];
        return (contenders, Read(call, contenders));
    }

    /// <summary>The options that were given to change the model, as they were typed.</summary>
    public string Describe(Invocation call)
    {
        Option[] described = [_objective, .. PaperSettings, _exact];
        string AsGiven(Option option) => $", {option.Name} {string.Concat(call.Parsed.GetResult(option)!.Tokens)}".TrimEnd();
        return string.Concat(described.Where(call.Has).Select(AsGiven));
    }

    /// <summary>The one model that was chosen, in a few words.</summary>
    public string DescribeOne(Invocation call)
    {
        var contender = ReadContender(call);
        string distance = $"the {(contender == Contender.Choquet ? contender.Name : contender.Word)} distance";
        return (contender == Contender.Auto ? contender.Name : distance) + Describe(call);
    }

    private static Contender[]? ParseList(string list)
    {
        string[] words = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Contender[] found = [.. words.Select(Contender.Find).OfType<Contender>()];
        return found.Length > 0 && found.Length == words.Length ? found : null;
    }

    private Contender ReadContender(Invocation call) =>
        call.Get(_auto)
            ? Contender.Auto
            : call.Get(_distance) ?? (PaperSettings.Any(call.Has) ? Contender.Choquet : Contender.Auto);

    private ModelSettings Read(Invocation call, Contender[] contenders)
    {
        bool isTuned = call.Get(_votes) == VoteWeighting.Tuned;
        bool hasAuto = contenders.Contains(Contender.Auto);
        call.Refuse("on Auto, which makes that choice itself", hasAuto && contenders.Length == 1 ? PaperSettings : []);
        call.Refuse("unless the distance is 'choquet'", contenders.Contains(Contender.Choquet) ? [] : [_alpha, _measure]);
        call.Refuse("with --votes tuned, which chooses the number of neighbours", isTuned ? [_neighbors] : []);
        call.Refuse("on the paper's trainer without --votes tuned", isTuned || hasAuto ? [] : [_objective]);
        return new ModelSettings
        {
            Alpha = call.Get(_alpha),
            Measure = call.Get(_measure) ?? MeasureKind.Gamma,
            Neighbors = call.Get(_neighbors),
            Scaling = call.Get(_scaling) ?? FeatureScaling.Range,
            Ties = call.Get(_ties) ?? TieRule.All,
            Votes = call.Get(_votes) ?? VoteWeighting.Equal,
            Objective = call.Get(_objective),
            IsExact = call.Get(_exact),
            Seed = call.Get(_seed) ?? 0,
            Threads = call.Get(_threads) ?? Environment.ProcessorCount,
        };
    }
}
