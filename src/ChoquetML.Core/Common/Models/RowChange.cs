namespace ChoquetML.Core.Common.Models;

/// <summary>Other training rows for a fitted model.</summary>
/// <param name="Training">The rows that are kept, in their order, and then the added ones.</param>
/// <param name="Kept">The earlier place of each row that is kept.</param>
internal sealed record RowChange(TrainingRows Training, int[] Kept)
{
    public int AddedCount => Training.Outcomes.Count - Kept.Length;

    public static RowChange Keeping(TrainingRows old, int[] kept) =>
        new(old with { Values = old.Values.TakeRows(kept), Outcomes = old.Outcomes.TakeRows(kept) }, kept);

    /// <param name="rows">The added rows, with all classes, and weights in the unit of the model's. Their groups are new ones.</param>
    public static RowChange Adding(TrainingRows old, TrainingRows rows)
    {
        var (values, _, added) = rows;
        var earlier = old.Outcomes;
        Limits.CheckCells((long)earlier.Count + added.Count, values.Columns);
        var weights = added.Weights.Select(weight => Math.Clamp(weight, VoteRule.LeastWeight, int.MaxValue));
        var outcomes = new Outcomes([.. earlier.Values, .. added.Values], added.Task, [.. earlier.Weights, .. weights])
        {
            Groups = Joined(earlier, added),
        };
        var all = new RowMatrix<float>(outcomes.Count, values.Columns, [.. old.Values.Values, .. values.Values]);
        VectorColumn[] vectors = [.. old.Vectors.Zip(rows.Vectors, (known, later) => Joined(known, later, all, earlier.Count))];
        return new RowChange(old with { Values = all, Outcomes = outcomes, Vectors = vectors }, Sorting.Identity(earlier.Count));
    }

    /// <summary>The rows, with nothing left of the vectors of removed ones.</summary>
    public TrainingRows Forgetting() =>
        Training with
        {
            Vectors = Array.ConvertAll(Training.Vectors, own => own.Only(Training.Values)),
        };

    /// <summary>Joins the vectors, and gives the added rows their new places.</summary>
    private static VectorColumn Joined(VectorColumn known, VectorColumn later, RowMatrix<float> all, int firstAdded)
    {
        var (joined, places) = known.With(later);
        for (int row = firstAdded; row < all.Rows; row++)
        {
            ref float place = ref all[row, known.Column];
            place = float.IsNaN(place) ? place : places[(int)place];
        }

        return joined;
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
