using System.CommandLine;

namespace ChoquetML.Cli.Commands.Flags;

/// <summary>An option that names a file to write.</summary>
internal sealed class OutputOption : Option<string?>
{
    public OutputOption(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = "FILE";
    }
}
