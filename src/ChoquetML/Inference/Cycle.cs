using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Inference;

/// <summary>A period after which dates come round again.</summary>
/// <param name="Length">Its length in seconds.</param>
/// <param name="Parts">The features that place a date in it.</param>
/// <param name="Divisions">Into how many equal stretches to cut it, coarsely and finely, to see whether the label follows it.</param>
internal sealed record Cycle(double Length, ValuePart[] Parts, int[] Divisions)
{
    public static readonly Cycle Day = new(Seconds.PerDay, [ValuePart.HoursFromMidnight, ValuePart.HoursFromSix], [4, 24]);
    public static readonly Cycle Week = new(Seconds.PerWeek, [ValuePart.Weekday], [7]);
    public static readonly Cycle Year = new(Seconds.PerYear, [ValuePart.DaysFromJanuary, ValuePart.DaysFromApril], [4, 12]);

    // Over a shorter stretch, the position in time says all that the cycle would.
    private const double ShareToSpan = 0.75;

    // Monthly figures are dated on a first, a fifteenth or a last day.
    private const int DaysOfMonthlyFigures = 4;
    private const double SpanOfMonthlyFigures = 60 * Seconds.PerDay;

    /// <summary>The cycles that some dates go round, and in which they differ.</summary>
    /// <param name="dates">Seconds since 1970.</param>
    public static IEnumerable<Cycle> SpannedBy(double[] dates)
    {
        double span = dates.Length == 0 ? 0 : dates.Max() - dates.Min();
        bool HasMoreThan<T>(int count, Func<DateTime, T> part) =>
            dates.Select(date => part(ToDate(date))).Distinct().Skip(count).Any();

        if (span >= ShareToSpan * Year.Length && HasMoreThan(1, date => date.Month))
        {
            yield return Year;
        }

        bool isMonthly = span >= SpanOfMonthlyFigures && !HasMoreThan(DaysOfMonthlyFigures, date => date.Day);
        if (span >= Week.Length && !isMonthly && HasMoreThan(1, date => date.DayOfWeek))
        {
            yield return Week;
        }

        if (span >= ShareToSpan * Day.Length && HasMoreThan(1, date => date.TimeOfDay))
        {
            yield return Day;
        }
    }

    /// <summary>Whether times fit on a clock and reach its second half, so that they may pass midnight.</summary>
    public static bool AreTimesOfDay(double[] times) =>
        times.Length > 0 && times.Min() >= 0 && times.Max() >= Day.Length / 2 && times.Max() <= Day.Length;

    /// <summary>The date for some seconds since 1970, or the nearest one that exists.</summary>
    private static DateTime ToDate(double seconds)
    {
        double ticks = DateTime.UnixEpoch.Ticks + (seconds * TimeSpan.TicksPerSecond);
        return ticks <= 0 ? DateTime.MinValue
            : ticks >= DateTime.MaxValue.Ticks ? DateTime.MaxValue
            : DateTime.UnixEpoch.AddSeconds(seconds);
    }

    /// <summary>The stretch, from 0, that a date falls in.</summary>
    public int StretchOf(double date, int stretches) =>
        (int)(((long)Math.Floor(date / (Length / stretches)) % stretches + stretches) % stretches);
}

/// <summary>A test of whether a label differs around a cycle. An idle cycle would only add noise to every distance.</summary>
/// <param name="Statistic">Chi-squared if it does not; about the rows times the share of the label that is explained if it does.</param>
internal readonly record struct CycleEvidence(double Statistic, int Freedom, int Rows)
{
    private const double Significance = 0.01;

    // In a long table even an effect too small to repay its features is significant.
    private const double LeastShare = 0.01;

    /// <summary>The p-value.</summary>
    public double Chance => Freedom > 0 && Statistic > 0 ? 1 - ChiSquared.CDF(Freedom, Statistic) : 1;

    private bool IsStrong => Chance < Significance && Statistic - Freedom >= LeastShare * Rows;

    /// <summary>Makes the test of whether a label follows a cycle of some dates.</summary>
    /// <param name="dates">The date of each of the rows.</param>
    /// <param name="labels">The label of each, or NaN.</param>
    /// <param name="areClasses">Whether the labels only name classes.</param>
    public static Func<Cycle, bool> TestOf(double[] dates, double[] labels, bool areClasses)
    {
        int[] labelled = [.. Enumerable.Range(0, labels.Length).Where(place => !double.IsNaN(labels[place]))];
        double[] known = Array.ConvertAll(labelled, place => labels[place]);
        var ranks = new Lazy<double[]>(() => known.Ranks());
        CycleEvidence Test(Cycle cycle, int count)
        {
            int[] stretches = Array.ConvertAll(labelled, place => cycle.StretchOf(dates[place], count));
            return areClasses ? Pearson(stretches, known) : KruskalWallis(stretches, ranks.Value);
        }

        return cycle => labelled.Length > 1 && cycle.Divisions.Any(count => Test(cycle, count).IsStrong);
    }

    /// <summary>Pearson's chi-squared test that classes do not depend on groups.</summary>
    public static CycleEvidence Pearson(int[] groups, double[] classes)
    {
        var inGroup = Counts(groups);
        var inClass = Counts(classes);
        double sum = Counts(groups.Zip(classes))
            .Sum(cell => Math.Pow(cell.Value, 2) / inGroup[cell.Key.First] / inClass[cell.Key.Second]);
        return new(groups.Length * (sum - 1), (inGroup.Count - 1) * (inClass.Count - 1), groups.Length);
    }

    /// <summary>The Kruskal-Wallis test that numbers, given by their ranks, do not depend on groups.</summary>
    public static CycleEvidence KruskalWallis(int[] groups, double[] ranks)
    {
        double mean = ranks.Average();
        double total = ranks.Sum(rank => Math.Pow(rank - mean, 2));
        var sizes = Counts(groups);
        double[] excess = new double[groups.Max() + 1];
        for (int row = 0; row < ranks.Length; row++)
        {
            excess[groups[row]] += ranks[row] - mean;
        }

        double between = sizes.Sum(group => Math.Pow(excess[group.Key], 2) / group.Value);
        return new((ranks.Length - 1) * between / total, sizes.Count - 1, groups.Length);
    }

    private static Dictionary<T, int> Counts<T>(IEnumerable<T> items)
        where T : notnull
    {
        var counts = new Dictionary<T, int>();
        foreach (var item in items)
        {
            counts[item] = counts.GetValueOrDefault(item) + 1;
        }

        return counts;
    }
}
