using System.CommandLine;

namespace ChoquetML.Cli.Commands.Flags;

/// <summary>The options that ask for intervals or class sets.</summary>
/// <param name="description">What the command does with them.</param>
internal sealed class CoverageFlags(string description)
{
    private readonly Option<double?> _coverage = Flag.Coverage(description);
    private readonly Option<bool> _eachClass = new("--each-class")
    {
        Description = "Make the sets of --coverage hold for the rows of each class, rare ones too, and not only on average.",
    };

    public IEnumerable<Option> Options => [_coverage, _eachClass];

    public (double? Coverage, bool EachClass) Read(Invocation call)
    {
        if (!call.Has(_coverage))
        {
            call.Refuse($"without {_coverage.Name}", _eachClass);
        }

        return (call.Get(_coverage), call.Get(_eachClass));
    }

    public void CheckTask(Invocation call, bool isRegression)
    {
        if (isRegression)
        {
            call.Refuse("when the label is a number to predict", _eachClass);
        }
    }
}
