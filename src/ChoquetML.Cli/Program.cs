using System.Globalization;
using System.Text;
using ChoquetML.Cli.Commands;
using ChoquetML.Cli.Reports;
using Spectre.Console;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;

var screen = Console.IsErrorRedirected
    ? null
    : AnsiConsole.Create(
        new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
    );
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 16);
var terminal = new Terminal(output, Console.Error, screen is { Profile.Capabilities.Ansi: true } ? screen : null)
{
    OutputIsScreen = !Console.IsOutputRedirected,
};

using var interruption = new Interruption(terminal);
return Tool.Run(args, terminal, interruption.Token);
