using ChoquetML.Folds;

namespace ChoquetML.Cli.Experiments;

/// <summary>
/// Cross-validation, stratified and repeated, or in order of time. The folds depend only on the labels or times, the groups
/// and the seed, so every model meets the same ones.
/// </summary>
internal sealed record CrossValidation(int Folds, int Repeats, int Seed)
{
    private const int DefaultFolds = 5;

    /// <summary>Whether the first repeat keeps what charts need.</summary>
    public bool IsCharted { get; init; }

    /// <summary>The name of the tables' group column, to describe the folds by.</summary>
    public string? GroupName { get; init; }

    /// <summary>The name of the table's time column, to describe the folds by.</summary>
    public string? TimeName { get; init; }

    /// <summary>How long before its test period a fold stops training: in days for dates, else in the column's unit.</summary>
    public double Gap { get; init; }

    public long SplitCount => (long)Folds * Repeats;

    public string Description =>
        TimeName is null
            ? $"stratified {Folds}-fold cross-validation{Grouping}, {Phrase.Count(Repeats, "repeat")}, seed {Seed}"
            : $"{Folds}-fold cross-validation in the order of {Phrase.Quote(TimeName)}{Grouping}, training on earlier rows and testing on later ones{(Gap > 0 ? $", after a gap of {Gap:0.######}" : "")}";

    private string Grouping => GroupName is null ? "" : $" grouped by {Phrase.Quote(GroupName)}";

    public static CrossValidation Of(int? folds, int? repeats, int seed) => new(folds ?? DefaultFolds, repeats ?? 1, seed);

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
                $"{table.Name} has {Phrase.Count(rows, "row")} with a label, too few for {Folds} folds. {(rows > 1 ? $"Pass --folds {rows}, or add" : "Add")} rows."
            );
        }

        if (table.Groups is { } groups)
        {
            CheckGroups(table, groups);
        }
    }

    /// <summary><c>startSplit</c> is told each split's number from 0, and gives what it reports its progress to.</summary>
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
            scorecards.Add(Scorecard.For(table, table, IsCharted && repeat == 0, settings));
            foreach (var split in Splits(table, repeat))
            {
                trials.Add(FitRun.Run(split, settings, scorecards[^1], startSplit(trials.Count), cancellation));
            }
        }

        return new Evaluation(scorecards, trials);
    }

    public Split[] Splits(Dataset table, int repeat)
    {
        int[] rows = table.LabelledRows();
        T[] OfRows<T>(T[] values) => Array.ConvertAll(rows, row => values[row]);
        int[] InTable(int[] places) => Array.ConvertAll(places, place => rows[place]);
        string?[]? groups = table.Groups is { } known
            ? Array.ConvertAll(rows, row => known.IsMissing(row) ? null : known[row])
            : null;
        int seed = unchecked(Seed + repeat);
        var folds =
            table.Times is { } times ? InTime(table, OfRows(times.Values), groups)
            : table.Label is NumberLabels amounts ? FoldPlan.Deal(OfRows(amounts.Values), groups, Folds, seed, byRank: true)
            : FoldPlan.Deal(OfRows(((CategoryLabels)table.Label!).Codes), groups, Folds, seed, byRank: false);
        return [.. folds.Select(fold => new Split(table, InTable(fold.Training), table, InTable(fold.Test)))];
    }

    private IReadOnlyList<(int[] Training, int[] Test)> InTime(Dataset table, double[] times, string?[]? groups)
    {
        try
        {
            return TimeFolds.Split(times, groups, Folds, table.Times!.AreDates ? Gap * TimeSpan.SecondsPerDay : Gap);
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
                $"{table.Name}: in one fold, every earlier row is of a group of {Phrase.Quote(table.Groups!.Name)} that is tested later, so nothing is left to train on. "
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
                $"{table.Name}: the rows with a label have {Phrase.Count(count, "different time")} in {Phrase.Quote(times.Name)}, too few for {Phrase.Count(Folds, "fold")}, since equal times stay together. "
                    + $"{(count > 1 ? $"Pass --folds {count - 1}, or give" : "Give")} --time a column with more values."
            );
        }
    }

    private void CheckGroups(Dataset table, CategoryLabels groups)
    {
        // A row without a group is one of its own, under a number that no other has.
        int count = table.LabelledRows().Select(row => groups.IsMissing(row) ? ~row : groups.Codes[row]).Distinct().Count();
        if (count < Folds)
        {
            throw new BadDataException(
                $"{table.Name}: the rows with a label form {Phrase.Count(count, "group")} by {Phrase.Quote(groups.Name)}, too few for {Folds} folds, since a group is never split. "
                    + $"{(count > 1 ? $"Pass --folds {count}, or give" : "Give")} --group a column with more values."
            );
        }
    }
}
