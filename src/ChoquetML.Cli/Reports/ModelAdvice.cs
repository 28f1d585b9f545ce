using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Reports;

/// <summary>What a newcomer should know about the model that was chosen for a table.</summary>
internal static class ModelAdvice
{
    public static void Tell(Terminal terminal, Table table, ModelSettings settings)
    {
        if (!settings.IsAuto && table.Label is not null)
        {
            terminal.Note(
                "this is the paper's trainer. With --auto in place of its options, the model takes longer to fit, and usually predicts better."
            );
        }
    }
}
