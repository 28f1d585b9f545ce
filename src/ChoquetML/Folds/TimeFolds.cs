namespace ChoquetML.Folds;

/// <summary>Forward-chaining cross-validation: folds that train on earlier rows and test on later ones.</summary>
internal static class TimeFolds
{
    /// <summary>
    /// Cuts the rows, in order of time, into one period more than there are folds. Each fold tests on one period and trains on
    /// all before it. Periods have about equal numbers of rows, and equal times are always in the same one.
    /// </summary>
    /// <param name="times">Each row's time, as any number that grows with it. A row with NaN is in no fold.</param>
    /// <param name="groups">
    /// Each row's group; null for no groups. A fold does not train on a group that it tests. A row with null is a group of its own.
    /// </param>
    /// <param name="numberOfFolds">At least 1, and less than the number of different times.</param>
    /// <param name="gap">How long before its test period a fold stops training, in the unit of the times.</param>
    /// <returns>The rows of each fold, from 0 and in ascending order. The earliest fold comes first.</returns>
    /// <exception cref="ArgumentException">The times are too few, or the gap or the groups leave a fold nothing to train on.</exception>
    public static IReadOnlyList<(int[] Training, int[] Test)> Split(
        IReadOnlyList<double> times,
        IReadOnlyList<object?>? groups = null,
        int numberOfFolds = 5,
        double gap = 0
    )
    {
        int[] rows = [.. Enumerable.Range(0, times.Count).Where(row => !double.IsNaN(times[row]))];
        double[] starts = StartsOfTests([.. rows.Select(row => times[row]).Order()], Check.AtLeast(numberOfFolds, 1));
        if (!(gap >= 0 && Array.Exists(rows, row => times[row] < starts[0] - gap)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(gap),
                "The gap must be 0 or more, and leave some of the first period to train on. Use a shorter gap or fewer folds."
            );
        }

        var folds = new (int[] Training, int[] Test)[numberOfFolds];
        for (int fold = 0; fold < numberOfFolds; fold++)
        {
            bool isLast = fold == numberOfFolds - 1;
            int[] test = Array.FindAll(rows, row => times[row] >= starts[fold] && (isLast || times[row] < starts[fold + 1]));
            var tested = test.Select(row => groups?[row]).Where(group => group is not null).ToHashSet();
            int[] training = Array.FindAll(rows, row => times[row] < starts[fold] - gap && !tested.Contains(groups?[row]));
            if (training.Length == 0)
            {
                throw new ArgumentException(
                    "Every earlier row is of a group that is tested later, so nothing is left to train on. To predict later rows of the same groups, name no groups.",
                    nameof(groups)
                );
            }

            folds[fold] = (training, test);
        }

        return folds;
    }

    /// <summary>The first time of each tested period. Each cut falls where it shares the rows that are left most evenly.</summary>
    private static double[] StartsOfTests(double[] ascending, int numberOfFolds)
    {
        int[] changes = Array.FindAll(Sorting.Identity(ascending.Length), place =>
            place > 0 && ascending[place] > ascending[place - 1]
        );
        if (changes.Length < numberOfFolds)
        {
            throw new ArgumentOutOfRangeException(
                nameof(numberOfFolds),
                $"{numberOfFolds} folds need {numberOfFolds + 1L} different times, but the rows have {ascending.Distinct().Count()}. Use fewer folds or finer times."
            );
        }

        double[] starts = new double[numberOfFolds];
        int firstFree = 0;
        int rowsBefore = 0;
        for (int fold = 0; fold < numberOfFolds; fold++)
        {
            int cutsLeft = numberOfFolds - fold;
            double even = rowsBefore + ((ascending.Length - rowsBefore) / (cutsLeft + 1.0));
            int chosen = Enumerable
                .Range(firstFree, changes.Length - firstFree - cutsLeft + 1)
                .MinBy(change => Math.Abs(changes[change] - even));
            firstFree = chosen + 1;
            rowsBefore = changes[chosen];
            starts[fold] = ascending[rowsBefore];
        }

        return starts;
    }
}
