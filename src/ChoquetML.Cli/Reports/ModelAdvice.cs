using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Reports;

/// <summary>What a newcomer should know about the model that was chosen for a table.</summary>
internal static class ModelAdvice
{
    // From 60 rows against 40, aiming at balanced accuracy costs plain accuracy enough to be noticed.
    private const double UnbalancedRatio = 1.5;

    public static void Tell(Terminal terminal, Table table, ModelSettings settings)
    {
        if (!settings.IsAuto && table.Label is not null)
        {
            terminal.Note("--auto fits the distance and the votes to your data. It takes longer, and usually predicts better.");
        }

        bool isTuned = settings.IsAuto || settings.Votes == VoteWeighting.Tuned;
        if (isTuned && settings.Objective is null && table.Label is TextColumn classes)
        {
            TellOfImbalance(terminal, classes, settings.IsAuto ? "--auto" : "--votes tuned");
        }
    }

    private static void TellOfImbalance(Terminal terminal, TextColumn classes, string tuner)
    {
        var sizes = classes.Categories.Zip(classes.CountRows(), (name, rows) => (Name: name, Rows: rows)).ToList();
        var largest = sizes.MaxBy(each => each.Rows);
        var smallest = sizes.MinBy(each => each.Rows);
        if (largest.Rows >= UnbalancedRatio * smallest.Rows)
        {
            terminal.Note(
                $"the classes are unbalanced: {Wording.Quote(largest.Name)} has {Wording.Count(largest.Rows, "row")} and {Wording.Quote(smallest.Name)} has {smallest.Rows:N0}. "
                    + $"{tuner} aims at balanced accuracy, which counts each class alike and can put plain accuracy well below what is possible. "
                    + "Pass --objective accuracy to aim at that instead, or --objective log-loss for the best probabilities."
            );
        }
    }
}
