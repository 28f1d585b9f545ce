using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Levels;
using ChoquetML.Core.Common.Tasks;
using ChoquetML.Core.Common.Votes;

namespace ChoquetML.Core.Auto.Model;

/// <summary>
/// Finds outliers among numeric labels, which would rule a squared loss: those cut off from the rest by a wide gap,
/// unless the features account for them. A long tail has no such gap, and stays.
/// </summary>
internal static class OutlierLabels
{
    /// <summary>The example weight that a wild row keeps: it is still a neighbour, but has no say.</summary>
    public const double Weight = VoteRule.LeastWeight;

    private const double MostShare = 0.05;
    private const int FewestRows = 10;
    private const int FewestDistinctValues = 3;

    // In ranges of all the values inside the gap.
    private const double LeastGap = 3;
    private const double LeastGapOfResiduals = 1.5;

    // Several rows that are wild alike and close in their features are a pattern.
    private const int FewestInPattern = 3;
    private const double ShareOfPattern = 1.0 / 3;
    private const int MostSearches = 60;

    /// <param name="labels">The label of each training row.</param>
    /// <param name="distinctOf">Each training row's place in the sample.</param>
    /// <param name="sample">The distinct rows.</param>
    /// <param name="job">The fit.</param>
    public static int[] Find(double[] labels, int[] distinctOf, Sample sample, FitJob job)
    {
        if (labels.Length < FewestRows || !sample.Varies)
        {
            return [];
        }

        int[] far = CutOff(labels, LeastGap);
        int[] suspects = far.Length > 0 ? far : FarFromEffects(labels, distinctOf, sample, job);
        return IsPattern([.. suspects.Select(row => distinctOf[row]).Distinct()], sample) ? [] : suspects;
    }

    /// <summary>Those of the rows from one on that are wild by their labels alone, which takes no fit.</summary>
    public static int[] FindAmongLater(double[] labels, int firstLater, int[] distinctOf, Sample sample)
    {
        int[] far = labels.Length < FewestRows ? [] : Array.FindAll(CutOff(labels, LeastGap), row => row >= firstLater);
        return IsPattern([.. far.Select(row => distinctOf[row]).Distinct()], sample) ? [] : far;
    }

    public static Outcomes WithoutSay(Outcomes outcomes, int[] rows)
    {
        double[] weights = [.. outcomes.Weights];
        Array.ForEach(rows, row => weights[row] = Weight);
        return outcomes with { Weights = weights };
    }

    /// <summary>A new fit judges earlier outliers afresh, since they may have been the first rows of a change.</summary>
    public static Outcomes Restored(Outcomes outcomes) =>
        outcomes with
        {
            Weights = Array.ConvertAll(outcomes.Weights, weight => weight == Weight ? 1 : weight),
        };

    /// <summary>A label can be within the range of the others, and still far from all that are like it.</summary>
    private static int[] FarFromEffects(double[] labels, int[] distinctOf, Sample sample, FitJob job)
    {
        var members = new Grouping(distinctOf, sample.Count);
        double[] means =
        [
            .. Enumerable.Range(0, sample.Count).Select(row => Rows.Take(labels, members[row].ToArray()).Average()),
        ];
        var scale = LabelScale.Plain(sample, means);
        double[] targets = scale.Scores(means);
        double[] fits = new AdditiveModelFitter(sample, [targets], job.Unlogged()).FitNumber(targets, job.Execution).LeftOut;
        double[] residuals = [.. scale.Scores(labels).Select((score, row) => score - fits[distinctOf[row]])];
        return Array.FindAll(CutOff(residuals, LeastGapOfResiduals), row => Math.Abs(residuals[row]) > 1);
    }

    /// <summary>The rows whose values lie beyond a wide gap, going outwards from the bulk.</summary>
    private static int[] CutOff(double[] values, double leastGap)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double[] distinct = [.. sorted.Where((value, place) => place == 0 || value > sorted[place - 1])];
        int tail = Math.Max(1, (int)(MostShare * sorted.Length));
        int low = Array.BinarySearch(distinct, sorted[tail]);
        int high = Array.BinarySearch(distinct, sorted[^(tail + 1)]);
        while (true)
        {
            double gapBelow = low > 0 ? distinct[low] - distinct[low - 1] : double.PositiveInfinity;
            double gapAbove = high < distinct.Length - 1 ? distinct[high + 1] - distinct[high] : double.PositiveInfinity;
            double gap = Math.Min(gapBelow, gapAbove);

            // Where most labels are one value, such as 0, the others are what there is to predict.
            bool isBulk = high - low + 1 >= Math.Max(FewestDistinctValues, distinct.Length / 2);
            if (double.IsInfinity(gap) || (isBulk && gap > leastGap * (distinct[high] - distinct[low])))
            {
                return
                [
                    .. Enumerable
                        .Range(0, values.Length)
                        .Where(row => values[row] < distinct[low] || values[row] > distinct[high]),
                ];
            }

            (low, high) = gapBelow < gapAbove ? (low - 1, high) : (low, high + 1);
        }
    }

    private static bool IsPattern(int[] rows, Sample sample)
    {
        if (rows.Length < FewestInPattern)
        {
            return false;
        }

        var suspects = rows.ToHashSet();
        int[] searched = rows[..Math.Min(rows.Length, MostSearches)];
        return Array.Exists(sample.Levels, levels => SinglesOut(levels, rows))
            || searched.Count(row => suspects.Contains(NearestTo(row, sample))) > ShareOfPattern * searched.Length;
    }

    /// <summary>Whether the rows make up much of the stretch of one feature that they lie in.</summary>
    private static bool SinglesOut(double[] levels, int[] rows)
    {
        double[] own = [.. Rows.Take(levels, rows).Order()];
        return rows.Length
            > ShareOfPattern * levels.Count(level => level.CompareTo(own[0]) >= 0 && level.CompareTo(own[^1]) <= 0);
    }

    private static int NearestTo(int row, Sample sample)
    {
        double[] distances = new double[sample.Count];
        distances[row] = double.PositiveInfinity;
        for (int feature = 0; feature < sample.Features; feature++)
        {
            double[] levels = sample.Levels[feature];
            bool isNumber = sample.Coders[feature] is NumberCoder;
            for (int other = 0; other < levels.Length; other++)
            {
                double gap = Math.Abs(levels[other] - levels[row]);
                double unlike = levels[other].Equals(levels[row]) ? 0 : 1;
                distances[other] += isNumber && !double.IsNaN(gap) ? gap : unlike;
            }
        }

        return Array.IndexOf(distances, distances.Min());
    }
}
