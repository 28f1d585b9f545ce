using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Experiments;

/// <summary>
/// Repeated stratified cross-validation. The folds depend only on the labels and the seed, so every model meets the same ones.
/// </summary>
internal sealed record CrossValidation(int Folds, int Repeats, int Seed)
{
    public const int DefaultFolds = 5;

    /// <summary>Whether the first repeat keeps what charts need.</summary>
    public bool IsCharted { get; init; }

    public string Description => $"stratified {Folds}-fold cross-validation, {Wording.Count(Repeats, "repeat")}, seed {Seed}";

    public void Check(Table table)
    {
        int rows = table.LabelledRows().Length;
        if (rows < Folds)
        {
            throw new BadDataException(
                $"{table.Name} has {Wording.Count(rows, "row")} with a label, too few for {Folds} folds. {(rows > 1 ? $"Pass --folds {rows}, or add" : "Add")} rows."
            );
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
        var trials = new List<Trial>();
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            scorecards.Add(Scorecard.For(table, table, isCharted: IsCharted && repeat == 0));
            foreach (var split in Splits(table, repeat))
            {
                trials.Add(Trial.Run(split, settings, scorecards[^1], startSplit(trials.Count), cancellation));
            }
        }

        return new Evaluation(scorecards, trials);
    }

    public IEnumerable<Split> Splits(Table table, int repeat)
    {
        int[] rows = table.LabelledRows();
        int[] foldOf = StratifiedFolds.Assign(Strata(table.Label!, rows), Folds, unchecked(Seed + repeat));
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
    private int[] Strata(Column label, int[] rows)
    {
        if (label is TextColumn classes)
        {
            return Array.ConvertAll(rows, row => classes.Codes[row]);
        }

        var strata = new int[rows.Length];
        foreach (
            var (rank, place) in Enumerable.Range(0, rows.Length).OrderBy(i => ((NumberColumn)label).Values[rows[i]]).Index()
        )
        {
            strata[place] = rank / Folds;
        }

        return strata;
    }
}
