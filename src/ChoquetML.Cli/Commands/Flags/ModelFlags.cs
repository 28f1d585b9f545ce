using System.CommandLine;
using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options that choose a model, or the models of a comparison.</summary>
internal sealed class ModelFlags
{
    private static readonly string AllWords = string.Join(", ", Contender.All.Select(contender => contender.Word));

    private readonly Option<Contender?> distance = Flag.Parsed<Contender>(
        "--distance",
        "NAME",
        "choquet, or a baseline: manhattan, chi, mi, mah, mah1, mami, wfr. [default: choquet]",
        $"one of {AllWords}",
        Contender.Find
    );

    private readonly Option<Contender[]?> distances = Flag.Parsed<Contender[]>(
        "--distances",
        "A,B,...",
        $"Any of {AllWords}. [default: the paper's]",
        $"a list of {AllWords}",
        ParseList
    );
    private readonly Option<bool> auto = new("--auto")
    {
        Description = "Learn the effects, the measure and the votes; needs no other settings.",
    };
    private readonly Option<TuningObjective?> objective = Flag.Choice(
        "--objective",
        "What tuning aims at. [default: balanced-accuracy]",
        ("balanced-accuracy", TuningObjective.BalancedAccuracy),
        ("accuracy", TuningObjective.Accuracy),
        ("log-loss", TuningObjective.LogLoss)
    );

    private readonly Option<double?> alpha = Flag.Share(
        "--alpha",
        "The share of the dual measure in the Choquet distance. [default: 0.5]"
    );
    private readonly Option<MeasureKind?> measure = Flag.Choice(
        "--measure",
        "The measure of the Choquet distance. [default: gamma]",
        ("gamma", MeasureKind.Gamma),
        ("delta", MeasureKind.Delta),
        ("balanced-gamma", MeasureKind.BalancedGamma),
        ("margin", MeasureKind.Margin),
        ("learned", MeasureKind.Learned),
        ("blend", MeasureKind.Blend)
    );

    private readonly Option<int?> neighbors = Flag.Whole("-k", "How many nearest rows vote. [default: 5]", 1);
    private readonly Option<FeatureScaling?> scaling = Flag.Choice(
        "--scaling",
        "How numbers are brought to one scale. [default: range]",
        ("range", FeatureScaling.Range),
        ("standard", FeatureScaling.Standard),
        ("rank-blend", FeatureScaling.RankBlend),
        ("none", FeatureScaling.None)
    );

    private readonly Option<TieRule?> ties = Flag.Choice(
        "--ties",
        "Whether all rows tied for the k-th place vote, or exactly k as in the paper. [default: all]",
        ("all", TieRule.All),
        ("first", TieRule.First)
    );

    private readonly Option<VoteWeighting?> votes = Flag.Choice(
        "--votes",
        "How much each neighbour counts. [default: equal]",
        ("equal", VoteWeighting.Equal),
        ("distance", VoteWeighting.InverseDistance),
        ("balanced", VoteWeighting.ClassBalanced),
        ("tuned", VoteWeighting.Tuned)
    );

    private readonly Option<bool> exact = new("--exact")
    {
        Description = "Never approximate on long or wide data, however long it takes.",
    };
    private readonly Option<int?> seed = Flag.Whole("--seed", "Seeds folds and all sampling. [default: 0]", 0);
    private readonly Option<int?> threads = Flag.Threads();

    public ModelFlags()
    {
        // Their choices would widen every line of the help.
        foreach (var option in new Option[] { objective, measure, votes })
        {
            option.Description = option.Description!.Replace(". [", $": {option.HelpName!.Replace("|", ", ")}. [");
            option.HelpName = "NAME";
        }
    }

    public IEnumerable<Option> OptionsForOne => [distance, .. Shared];

    public IEnumerable<Option> OptionsForSeveral => [distances, .. Shared];

    private IEnumerable<Option> Shared =>
        [auto, objective, alpha, measure, neighbors, scaling, ties, votes, exact, seed, threads];

    public ModelSettings ReadOne(Invocation call)
    {
        if (call.Get(auto) && call.Get(distance) is { } given && given != Contender.Choquet && given != Contender.Auto)
        {
            call.Refuse("with --auto, which learns a Choquet distance", distance);
        }

        var contender = ReadContender(call);
        return contender.Apply(Read(call, [contender]));
    }

    /// <summary>The distances to compare, and the settings that they share. <c>--auto</c> adds the self-tuning model.</summary>
    public (IReadOnlyList<Contender> Contenders, ModelSettings Shared) ReadSeveral(
        Invocation call,
        IReadOnlyList<Contender> usual
    )
    {
        Contender[] contenders =
        [
            .. (call.Has(distances) ? call.Get(distances)! : usual).Concat(call.Get(auto) ? [Contender.Auto] : []).Distinct(),
        ];
        return (contenders, Read(call, contenders));
    }

    /// <summary>The options that were given to change the model, as they were typed.</summary>
    public string Describe(Invocation call) =>
        string.Concat(
            new Option[] { objective, alpha, measure, neighbors, scaling, ties, votes, exact }
                .Where(call.Has)
                .Select(option => $", {option.Name} {string.Concat(call.Parsed.GetResult(option)!.Tokens)}".TrimEnd())
        );

    /// <summary>The one model that was chosen, in a few words.</summary>
    public string DescribeOne(Invocation call)
    {
        var contender = ReadContender(call);
        return (
                contender == Contender.Auto
                    ? auto.Name
                    : $"the {(contender == Contender.Choquet ? contender.Name : contender.Word)} distance"
            ) + Describe(call);
    }

    private static Contender[]? ParseList(string list)
    {
        string[] words = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Contender[] found = [.. words.Select(Contender.Find).OfType<Contender>()];
        return found.Length > 0 && found.Length == words.Length ? found : null;
    }

    private Contender ReadContender(Invocation call) => call.Get(auto) ? Contender.Auto : call.Get(distance) ?? Contender.Choquet;

    private ModelSettings Read(Invocation call, Contender[] contenders)
    {
        if (contenders is [var only] && only == Contender.Auto)
        {
            call.Refuse(
                "on the self-tuning model, which makes that choice itself",
                alpha,
                measure,
                neighbors,
                scaling,
                ties,
                votes
            );
        }

        if (!contenders.Contains(Contender.Choquet))
        {
            call.Refuse("unless the distance is 'choquet'", alpha, measure);
        }

        if (call.Get(votes) == VoteWeighting.Tuned)
        {
            call.Refuse("with --votes tuned, which chooses the number of neighbours", neighbors);
        }
        else if (!contenders.Contains(Contender.Auto))
        {
            call.Refuse("without --auto or --votes tuned", objective);
        }

        return new ModelSettings
        {
            Alpha = call.Get(alpha),
            Measure = call.Get(measure) ?? MeasureKind.Gamma,
            Neighbors = call.Get(neighbors),
            Scaling = call.Get(scaling) ?? FeatureScaling.Range,
            Ties = call.Get(ties) ?? TieRule.All,
            Votes = call.Get(votes) ?? VoteWeighting.Equal,
            Objective = call.Get(objective),
            IsExact = call.Get(exact),
            Seed = call.Get(seed) ?? 0,
            Threads = call.Get(threads) ?? Environment.ProcessorCount,
        };
    }
}
