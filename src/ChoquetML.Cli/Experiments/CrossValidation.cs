using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;
using ChoquetML.Core.Common.Folds;
using ChoquetML.Folds;

namespace ChoquetML.Cli.Experiments;

/// <summary>
/// Cross-validation, stratified and repeated, or in order of time. The folds depend only on the labels or times, the groups
/// and the seed, so every model meets the same ones.
/// </summary>
internal sealed record CrossValidation(int Folds, int Repeats, int Seed)
{
    public const int DefaultFolds = 5;

    /// <summary>Whether the first repeat keeps what charts need.</summary>
    public bool IsCharted { get; init; }

    /// <summary>The name of the tables' group column, to describe the folds by.</summary>
    public string? GroupName { get; init; }

    /// <summary>The name of the table's time column, to describe the folds by.</summary>
    public string? TimeName { get; init; }

    /// <summary>How long before its test period a fold stops training: in days for dates, else in the column's unit.</summary>
    public double Gap { get; init; }

    /// <summary>Whether to find out if the first fold's model leans on a date.</summary>
    public bool LooksAtDates { get; init; }

    public string Description =>
        TimeName is null
            ? $"stratified {Folds}-fold cross-validation{Grouping}, {Wording.Count(Repeats, "repeat")}, seed {Seed}"
            : $"{Folds}-fold cross-validation in the order of {Wording.Quote(TimeName)}{Grouping}, training on earlier rows and testing on later ones{(Gap > 0 ? $", after a gap of {Gap:0.######}" : "")}";

    private string Grouping => GroupName is null ? "" : $" grouped by {Wording.Quote(GroupName)}";

    public void Check(Dataset table)
    {
        if (table.Times is { } times)
        {
            CheckTimes(table, times);
            return;
        }

        int rows = table.LabelledRows().Length;
        if (rows < Folds)
        {
            throw new BadDataException(
                $"{table.Name} has {Wording.Count(rows, "row")} with a label, too few for {Folds} folds. {(rows > 1 ? $"Pass --folds {rows}, or add" : "Add")} rows."
            );
        }

        if (table.Groups is { } groups)
        {
            CheckGroups(table, groups);
        }
    }

    /// <param name="table">The rows.</param>
    /// <param name="settings">The model.</param>
    /// <param name="startSplit">
    /// Told the number of each split as it starts, from 0; gives what that split reports its progress to.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public Evaluation Run(
        Dataset table,
        ModelSettings settings,
        Func<int, IProgress<FitProgress>?> startSplit,
        CancellationToken cancellation
    )
    {
        var scorecards = new List<Scorecard>();
        var trials = new List<FitRun>();
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            scorecards.Add(Scorecard.For(table, table, IsCharted && repeat == 0, settings.Positive, settings.Threshold));
            foreach (var split in Splits(table, repeat))
            {
                bool looksAtDates = LooksAtDates && trials.Count == 0;
                trials.Add(FitRun.Run(split, settings, scorecards[^1], startSplit(trials.Count), cancellation, looksAtDates));
            }
        }

        return new Evaluation(scorecards, trials);
    }

    public IEnumerable<Split> Splits(Dataset table, int repeat)
    {
        int[] rows = table.LabelledRows();
        if (table.Times is { } times)
        {
            return SplitsInTime(table, rows, times);
        }

        int[] foldOf = Deal(table, rows, unchecked(Seed + repeat));
        return Enumerable
            .Range(0, Folds)
            .Select(fold => new Split(
                table,
                [.. rows.Where((_, i) => foldOf[i] != fold)],
                table,
                [.. rows.Where((_, i) => foldOf[i] == fold)]
            ));
    }

    private static string?[]? GroupsOf(Dataset table, int[] rows) =>
        table.Groups is { } groups ? Array.ConvertAll(rows, row => groups.IsMissing(row) ? null : groups[row]) : null;

    private int[] Deal(Dataset table, int[] rows, int seed)
    {
        string?[]? groups = GroupsOf(table, rows);
        if (table.Label is NumberColumn amounts)
        {
            return FoldAssignment.AssignByRank(Array.ConvertAll(rows, row => amounts.Values[row]), groups, Folds, seed);
        }

        int[] classes = Array.ConvertAll(rows, row => ((TextColumn)table.Label!).Codes[row]);
        return groups is null
            ? FoldAssignment.Assign(classes, Folds, seed)
            : FoldAssignment.AssignByGroup(classes, groups, Folds, seed);
    }

    private List<Split> SplitsInTime(Dataset table, int[] rows, RowTimes times)
    {
        int[] InTable(int[] places) => Array.ConvertAll(places, place => rows[place]);
        try
        {
            var folds = TimeFolds.Split(
                Array.ConvertAll(rows, row => times.Values[row]),
                GroupsOf(table, rows),
                Folds,
                times.AreDates ? Gap * TimeSpan.SecondsPerDay : Gap
            );
            return [.. folds.Select(fold => new Split(table, InTable(fold.Training), table, InTable(fold.Test)))];
        }
        catch (ArgumentException error) when (error.ParamName == "gap")
        {
            throw new BadDataException(
                $"{table.Name}: the gap leaves the first fold no rows to train on. Pass a shorter --gap, or fewer --folds.",
                error
            );
        }
        catch (ArgumentException error) when (error.ParamName == "groups")
        {
            throw new BadDataException(
                $"{table.Name}: in one fold, every earlier row is of a group of {Wording.Quote(table.Groups!.Name)} that is tested later, so nothing is left to train on. "
                    + "--group tests on new groups. To predict later rows of the same ones, leave it out.",
                error
            );
        }
    }

    private void CheckTimes(Dataset table, RowTimes times)
    {
        int count = table.LabelledRows().Select(row => times.Values[row]).Where(time => !double.IsNaN(time)).Distinct().Count();
        if (count <= Folds)
        {
            throw new BadDataException(
                $"{table.Name}: the rows with a label have {Wording.Count(count, "different time")} in {Wording.Quote(times.Name)}, too few for {Wording.Count(Folds, "fold")}, since equal times stay together. "
                    + $"{(count > 1 ? $"Pass --folds {count - 1}, or give" : "Give")} --time a column with more values."
            );
        }
    }

    private void CheckGroups(Dataset table, TextColumn groups)
    {
        // A row without a group is one of its own, under a number that no other has.
        int count = table.LabelledRows().Select(row => groups.IsMissing(row) ? ~row : groups.Codes[row]).Distinct().Count();
        if (count < Folds)
        {
            throw new BadDataException(
                $"{table.Name}: the rows with a label form {Wording.Count(count, "group")} by {Wording.Quote(groups.Name)}, too few for {Folds} folds, since a group is never split. "
                    + $"{(count > 1 ? $"Pass --folds {count}, or give" : "Give")} --group a column with more values."
            );
        }
    }
}
