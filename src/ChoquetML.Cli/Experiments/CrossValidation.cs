using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Experiments;

/// <summary>
/// Repeated stratified cross-validation. The folds depend only on the labels, the groups and the seed, so every model meets
/// the same ones.
/// </summary>
internal sealed record CrossValidation(int Folds, int Repeats, int Seed)
{
    public const int DefaultFolds = 5;

    private const int MostBandsForGroups = 10;

    /// <summary>Whether the first repeat keeps what charts need.</summary>
    public bool IsCharted { get; init; }

    /// <summary>The name of the tables' group column, to describe the folds by.</summary>
    public string? GroupName { get; init; }

    public string Description =>
        $"stratified {Folds}-fold cross-validation{(GroupName is null ? "" : $" grouped by {Wording.Quote(GroupName)}")}, {Wording.Count(Repeats, "repeat")}, seed {Seed}";

    public void Check(Table table)
    {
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
        Table table,
        ModelSettings settings,
        Func<int, IProgress<FitProgress>?> startSplit,
        CancellationToken cancellation
    )
    {
        var scorecards = new List<Scorecard>();
        var trials = new List<FitRun>();
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            scorecards.Add(Scorecard.For(table, table, isCharted: IsCharted && repeat == 0));
            foreach (var split in Splits(table, repeat))
            {
                trials.Add(FitRun.Run(split, settings, scorecards[^1], startSplit(trials.Count), cancellation));
            }
        }

        return new Evaluation(scorecards, trials);
    }

    public IEnumerable<Split> Splits(Table table, int repeat)
    {
        int[] rows = table.LabelledRows();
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

    // A number is stratified by rank: each run of neighbouring values is dealt over the folds.
    private static int[] Strata(Column label, int[] rows, int runLength)
    {
        if (label is TextColumn classes)
        {
            return Array.ConvertAll(rows, row => classes.Codes[row]);
        }

        float[] values = ((NumberColumn)label).Values;
        var strata = new int[rows.Length];
        foreach (var (rank, place) in Enumerable.Range(0, rows.Length).OrderBy(i => values[rows[i]]).Index())
        {
            strata[place] = rank / runLength;
        }

        return strata;
    }

    // A row without a group is one of its own, under a number that no other has.
    private static int[] GroupsOf(TextColumn groups, int[] rows) =>
        Array.ConvertAll(rows, row => groups.IsMissing(row) ? ~row : groups.Codes[row]);

    private int[] Deal(Table table, int[] rows, int seed)
    {
        if (table.Groups is null)
        {
            return StratifiedFolds.Assign(Strata(table.Label!, rows, Folds), Folds, seed);
        }

        // Whole groups cannot even out short runs, so a number is cut into bands that hold a group for each fold.
        int[] groups = GroupsOf(table.Groups, rows);
        int bands = Math.Clamp(groups.Distinct().Count() / Folds, 1, MostBandsForGroups);
        int bandLength = (int)Math.Ceiling(rows.Length / (double)bands);
        return StratifiedFolds.AssignByGroup(Strata(table.Label!, rows, bandLength), groups, Folds, seed);
    }

    private void CheckGroups(Table table, TextColumn groups)
    {
        int count = GroupsOf(groups, table.LabelledRows()).Distinct().Count();
        if (count < Folds)
        {
            throw new BadDataException(
                $"{table.Name}: the rows with a label form {Wording.Count(count, "group")} by {Wording.Quote(groups.Name)}, too few for {Folds} folds, since a group is never split. "
                    + $"{(count > 1 ? $"Pass --folds {count}, or give" : "Give")} --group a column with more values."
            );
        }
    }
}
