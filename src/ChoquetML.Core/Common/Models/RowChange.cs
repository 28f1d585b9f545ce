using ChoquetML.Core.Common.Tasks;
using ChoquetML.Core.Common.Votes;

namespace ChoquetML.Core.Common.Models;

/// <summary>Other training rows for a fitted model.</summary>
/// <param name="Training">The rows that are kept, in their order, and then the added ones.</param>
/// <param name="Kept">The earlier place of each row that is kept.</param>
internal sealed record RowChange(TrainingRows Training, int[] Kept)
{
    public int AddedCount => Training.Outcomes.Count - Kept.Length;

    public static RowChange Keeping(TrainingRows old, int[] kept) =>
        new(old with { Values = old.Values.TakeRows(kept), Outcomes = old.Outcomes.TakeRows(kept) }, kept);

    /// <param name="old">The model's rows.</param>
    /// <param name="values">The added rows.</param>
    /// <param name="added">Their outcomes, with all classes, and weights in the unit of the model's. Their groups are new ones.</param>
    public static RowChange Adding(TrainingRows old, RowMatrix<float> values, Outcomes added)
    {
        var earlier = old.Outcomes;
        Limits.CheckCells((long)earlier.Count + added.Count, values.Columns);
        double[] weights =
        [
            .. earlier.Weights,
            .. added.Weights.Select(weight => Math.Clamp(weight, VoteRule.LeastWeight, int.MaxValue)),
        ];
        var outcomes = new Outcomes([.. earlier.Values, .. added.Values], added.Task, weights)
        {
            Groups = Joined(earlier, added),
        };
        var all = new RowMatrix<float>(outcomes.Count, values.Columns, [.. old.Values.Values, .. values.Values]);
        return new RowChange(old with { Values = all, Outcomes = outcomes }, Sorting.Identity(earlier.Count));
    }

    private static int[]? Joined(Outcomes earlier, Outcomes added)
    {
        if (earlier.Groups is null && added.Groups is null)
        {
            return null;
        }

        int[] groups = earlier.Groups ?? Sorting.Identity(earlier.Count);
        int next = groups.Max() + 1;
        return [.. groups, .. (added.Groups ?? Sorting.Identity(added.Count)).Select(group => next + group)];
    }
}
