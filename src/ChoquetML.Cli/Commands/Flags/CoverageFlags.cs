using System.CommandLine;

namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options that ask for intervals or class sets.</summary>
/// <param name="description">What the command does with them.</param>
internal sealed class CoverageFlags(string description)
{
    private readonly Option<double?> _coverage = Flag.Coverage(description);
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
