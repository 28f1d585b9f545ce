using ChoquetML.Cli.Commands;
using ChoquetML.Cli.Reports;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var terminal = Terminal.OfProcess();
using var interruption = new Interruption(terminal);
return Tool.Run(args, terminal, interruption.Token);
