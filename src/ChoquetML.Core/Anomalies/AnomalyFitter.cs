namespace ChoquetML.Core.Anomalies;

/// <summary>Fits an anomaly detector: the scales, the reference rows, and their scores without themselves.</summary>
internal static class AnomalyFitter
{
    // The fit grows with the square of this, and each score with it.
    private const int MostReferenceRows = 5000;
    private const int RowsBetweenReports = 256;

    public static AnomalyModel Fit(StoredRows stored, AnomalySettings settings, Execution execution)
    {
        execution.Report(FitProgress.Comparing, 0);
        var log = new FitLog(execution);
        var copies = ColumnCopies.Find(stored, execution).Groups;
        var equal = stored.Values.GroupEqualRows();
        int[] counted = RepeatedRows.Counted(stored.Values, equal, copies.Firsts());
        var values = stored.Values.TakeRows(counted);
        int[] rows = settings.IsExact ? counted : Rows.Take(counted, Rows.Draw(counted.Length, MostReferenceRows, settings.Seed));
        Describe(log, stored.Count, counted.Length, rows.Length, copies.Count);

        var space = AnomalySpace.Fit(values, stored.Categorical, copies, execution);
        var reference = new ReferenceRows(stored.Values, rows, space);
        var around = NeighborhoodsOf(reference, stored.Values, execution);
        var unseen = new UnseenValues(values, stored.Categorical);
        var scorer = new AnomalyScorer(reference, RemotenessScale.Fit(around), unseen, equal);
        float[] leftOut = [.. rows.Zip(around, (row, own) => scorer.Score(stored.Values[row], own, isStored: true)).Order()];
        if (settings.FalseAlarmRate * (rows.Length + 1) < 1)
        {
            log.FallBack(
                $"Only {rows.Length:N0} rows set the threshold, so up to 1 in {rows.Length + 1:N0} ordinary rows can lie above it, which is more than was asked for."
            );
        }

        execution.Report(FitProgress.Comparing, 1);
        return new AnomalyModel(stored, settings, space, scorer, leftOut, log.Report);
    }

    /// <summary>Equal rows share theirs, which among a few categories hold thousands of ties.</summary>
    private static Surroundings[] NeighborhoodsOf(ReferenceRows reference, RowMatrix<float> values, Execution execution)
    {
        var equal = values.TakeRows(reference.Rows).GroupEqualRows();
        var around = new Surroundings[equal.Count];
        execution.For(equal.Count, group =>
        {
            int place = equal.First(group);
            around[group] = reference.Around(values[reference.Rows[place]], without: place);
            if (group % RowsBetweenReports == 0)
            {
                execution.Report(FitProgress.Comparing, group / (double)equal.Count);
            }
        });
        return Rows.Take(around, equal.GroupOf);
    }

    private static void Describe(FitLog log, int rows, int counted, int compared, int varyingFeatures)
    {
        if (varyingFeatures == 0)
        {
            log.FallBack($"Every feature is constant, so any other value is an anomaly.");
        }

        if (counted < rows)
        {
            log.Choose($"Repeats: {rows - counted:N0} of the rows look like copies of others, and do not count again.");
        }

        if (compared < counted)
        {
            log.Approximate(
                $"Scores compare a row with a sample of {compared:N0} of the {counted:N0} rows. Similar rows are found among all."
            );
        }
    }
}

/// <summary>What a user chose for an anomaly detector.</summary>
/// <param name="FalseAlarmRate">The share of ordinary rows that are to lie above the threshold.</param>
/// <param name="IsExact">Whether all rows of a long table are reference rows, and not a sample.</param>
internal sealed record AnomalySettings(double FalseAlarmRate, bool IsExact, int Seed)
{
    public const double DefaultFalseAlarmRate = 0.05;

    public static double Checked(double rate, string name) =>
        rate is > 0 and < 1
            ? rate
            : throw new ArgumentOutOfRangeException(
                name,
                Text.Of($"{name} must be above 0 and below 1, such as 0.05 for 5%, but it is {rate}.")
            );

    public static AnomalySettings Read(ModelReader reader) =>
        new(
            reader.Number("false alarm rate", double.Epsilon, Math.BitDecrement(1.0)),
            reader.Flag("settings"),
            reader.Int("settings", int.MinValue)
        );

    public void Write(ModelWriter writer)
    {
        writer.Number(FalseAlarmRate);
        writer.Flag(IsExact);
        writer.Int(Seed);
    }
}
