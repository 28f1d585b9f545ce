namespace ChoquetML.Cli.Experiments;

/// <summary>An evaluation on rows that are unlike the training rows in one column.</summary>
/// <param name="Times">For later rows, the times of the tested table.</param>
internal sealed record ShiftTest(string Column, Evaluation Evaluation, RowTimes? Times = null);

/// <summary>Tests on later rows and on new groups, where the models of an evaluation found a time or groups.</summary>
/// <param name="first">The first split of that evaluation.</param>
/// <param name="validation">Null if it was on a test file.</param>
/// <param name="run">Trains and tests on some splits.</param>
internal sealed class ShiftTests(Evaluation usual, Split first, CrossValidation? validation, Func<Split[], Evaluation> run)
{
    // The last two fifths are tested. Earlier folds would train on so few rows that their errors mislead.
    private const int Periods = 5;
    private const int TestedPeriods = 2;

    private readonly Dataset _table = first.Training;

    public ShiftTest? Later()
    {
        if (_table.Times is { } named)
        {
            return new(named.Name, usual, named);
        }

        if (FoundByMost(fit => fit.TimeColumn) is not { } column || _table.TimesBy(column) is not { } times)
        {
            return null;
        }

        double[] known = [.. _table.LabelledRows().Select(row => times.Values[row]).Where(double.IsFinite).Distinct()];
        if (validation is null)
        {
            var (tested, last) = (first.Test.TimesBy(column)!, known.Max());
            return OnTestRows(row => tested.Values[row] > last) is { } evaluation ? new(column, evaluation, tested) : null;
        }

        var inTime = validation with { Folds = Math.Min(Periods, known.Length) - 1 };
        return new(
            column,
            OnTable(inTime.Splits(_table with { Times = times, Groups = null }, 0).TakeLast(TestedPeriods)),
            times
        );
    }

    public ShiftTest? NewGroups()
    {
        if (FoundByMost(fit => fit.GroupColumn) is not { } column || (_table.Groups ?? _table.GroupsBy(column)) is not { } groups)
        {
            return null;
        }

        if (validation is null)
        {
            var tested = first.Test.GroupsBy(groups.Name);
            var known = first.TrainingRows.Where(row => !groups.IsMissing(row)).Select(row => groups[row]).ToHashSet();
            return tested is not null && OnTestRows(row => !known.Contains(tested[row])) is { } evaluation
                ? new(groups.Name, evaluation)
                : null;
        }

        var byGroup = validation with
        {
            Folds = Math.Min(validation.TimeName is null ? validation.Folds : Periods, groups.Categories.Count),
        };
        return new(
            groups.Name,
            _table.Groups is null ? OnTable(byGroup.Splits(_table with { Groups = groups, Times = null }, 0)) : usual
        );
    }

    /// <summary>A fold now and then sees a column matter by chance.</summary>
    private string? FoundByMost(Func<FitRun, string?> found) =>
        usual
            .Runs.Select(found)
            .OfType<string>()
            .GroupBy(column => column)
            .FirstOrDefault(runs => 2 * runs.Count() >= usual.Runs.Count)
            ?.Key;

    /// <summary>The trainer is told no more than the user told it.</summary>
    private Evaluation OnTable(IEnumerable<Split> splits) =>
        run([.. splits.Select(split => split with { Training = _table, Test = _table })]);

    private Evaluation? OnTestRows(Predicate<int> isShifted) =>
        Array.FindAll(first.TestRows, isShifted) switch
        {
            [] => null,
            var rows when rows.Length == first.TestRows.Length => usual,
            var rows => run([first with { TestRows = rows }]),
        };
}
