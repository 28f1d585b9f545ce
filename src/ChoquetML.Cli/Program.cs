using ChoquetML.Cli.Commands;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var terminal = Terminal.OfProcess();
using var interruption = new Interruption(terminal);
return Tool.Run(args, terminal, interruption.Token);
