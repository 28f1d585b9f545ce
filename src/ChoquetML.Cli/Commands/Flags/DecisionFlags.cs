namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options that say how likely a class must be to be predicted.</summary>
/// <param name="ranksPositive">Whether the command has a use for the positive one of two classes even without a threshold.</param>
internal sealed class ThresholdFlags(bool ranksPositive = false)
{
    private readonly Option<double?> _threshold = Flag.Share(
        "--threshold",
        "Predict the positive class wherever its probability is above this. The scores stay as they are."
    );
    private readonly Option<string?> _positive = Flag.Text(
        "--positive",
        "CLASS",
        "The class that thresholds are for. [default: the rarer of two]"
    );

    public IEnumerable<Option> Options => [_threshold, _positive];

    /// <summary>Settings for a table. The whole table says which class is the rarer, so that all folds agree.</summary>
    public ModelSettings Apply(Invocation call, ModelSettings settings, Dataset table)
    {
        var label = table.Label as CategoryLabels;
        string? named = ReadPositive(call, label?.Categories ?? []);
        double? threshold = call.Get(_threshold);
        string? positive = named
            ?? (threshold is null ? null : label!.Categories[label.Rarer ?? throw NeedsPositive(label.Categories)]);
        return settings with { Threshold = threshold, Positive = positive };
    }

    /// <summary>A saved model with the threshold that was asked for. Unless another is named, it keeps its positive class.</summary>
    public ChoquetKnnTransformer Apply(Invocation call, ChoquetKnnTransformer knn)
    {
        string? positive = ReadPositive(call, knn.Model.ClassNames) ?? knn.PositiveClass;
        return call.Get(_threshold) is not { } threshold ? knn
            : positive is not null ? knn.WithThreshold((float)threshold, positive)
            : knn.Model.ClassNames.Count == 2 ? knn.WithThreshold((float)threshold)
            : throw NeedsPositive(knn.Model.ClassNames);
    }

    private BadUsageException NeedsPositive(IReadOnlyList<string> classes) =>
        new($"{_threshold.Name} is for one class. Name it with {_positive.Name}: {Phrase.QuoteAll(classes)}.");

    public string? ReadPositive(Invocation call, IReadOnlyList<string> classes)
    {
        call.Refuse("unless the model predicts classes", classes.Count == 0 ? Options : []);
        bool hasUse = call.Has(_threshold) || (ranksPositive && classes.Count == 2);
        call.Refuse($"without {_threshold.Name}", hasUse ? [] : [_positive]);
        return call.Get(_positive) is not { } given ? null
            : classes.Contains(given) ? given
            : classes.Where(name => name.Equals(given, StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only
            : throw new BadUsageException(
                $"{_positive.Name} takes one of the classes {Phrase.QuoteAll(classes)}, not {Phrase.Quote(given)}."
            );
    }
}

/// <summary>The options that ask for intervals or class sets. Each command describes what it does with them.</summary>
internal sealed class CoverageFlags(string description)
{
    private readonly Option<double?> _coverage = Flag.Chance("--coverage", description, example: "0.9");
    private readonly Option<bool> _smallerSets = new("--smaller-sets")
    {
        Description = "Let the sets of --coverage hold only on average over all rows. They may then leave a rare class out.",
    };

    // It asks for the default outright, so the help does not need it.
    private readonly Option<bool> _eachClass = new("--each-class") { Hidden = true };

    public IEnumerable<Option> Options => [_coverage, _smallerSets, _eachClass];

    public (double? Coverage, bool EachClass) Read(Invocation call)
    {
        call.Refuse($"without {_coverage.Name}", call.Has(_coverage) ? [] : [_smallerSets, _eachClass]);
        call.Refuse($"with {_smallerSets.Name}", call.Get(_smallerSets) ? [_eachClass] : []);
        return (call.Get(_coverage), !call.Get(_smallerSets));
    }

    public void CheckTask(Invocation call, bool isRegression) =>
        call.Refuse("when the label is a number to predict", isRegression ? [_smallerSets, _eachClass] : []);
}
