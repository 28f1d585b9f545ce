namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// The training rows with equal ones merged into one weighted row. Equal rows then leave tuning together, and a row that is
/// there twice is a row of weight 2.
/// </summary>
internal sealed class DistinctRows
{
    // The solves add noise over weight, which must stay finite.
    private const double LeastWeight = 1e-6;

    // Weights are capped, so that one very common row, such as an all-zero one, does not rule the fit.
    private const double MostShare = 0.01;
    private const double MostTimesTheMean = 10;

    public DistinctRows(TrainingRows training, Grouping members)
    {
        Training = training;
        Members = members;
        Totals = new double[members.Count];
        for (int row = 0; row < members.GroupOf.Length; row++)
        {
            Totals[members.GroupOf[row]] += training.Outcomes.Weights[row];
        }
    }

    public TrainingRows Training { get; }

    /// <summary>The training rows in each distinct row.</summary>
    public Grouping Members { get; }

    /// <summary>The example weight of each distinct row, in training rows of mean weight.</summary>
    public double[] Totals { get; }

    public int Count => Members.Count;

    public static DistinctRows Of(TrainingRows training) => new(training, training.Values.GroupEqualRows());

    public RowMatrix<float> Values() =>
        Count == Training.Values.Rows ? Training.Values : Training.Values.TakeRows(Members.Firsts());

    public Sample SampleBy(RowCoder coder, Execution execution)
    {
        var (levels, vectors) = coder.Code(Values(), execution);
        return new Sample(coder.Coders, levels, Weights(), Groups()) { Vectors = vectors, Owners = coder.Owners };
    }

    /// <summary>The weights for fitting. Rows that are equal in their label too may be copies, and are one observation.</summary>
    public double[] Weights()
    {
        double[] labels = Training.Outcomes.Values;
        int ObservationsOf(int row) =>
            Members.Size(row) == 1 ? 1 : Members[row].ToArray().DistinctBy(member => labels[member]).Count();
        int observations = Enumerable.Range(0, Count).Sum(ObservationsOf);
        double unit = observations / Totals.Sum();
        double most = observations * Math.Max(MostShare, MostTimesTheMean / Count);
        return Array.ConvertAll(Totals, total => Math.Clamp(total * unit, LeastWeight, most));
    }

    /// <summary>A distinct row is in the group of its first member.</summary>
    public int[]? Groups() => Training.Outcomes.Groups is { } groups ? Rows.Take(groups, Members.Firsts()) : null;

    /// <summary>For each class its share in each distinct row, or each distinct row's mean label.</summary>
    public double[][] Truth(Response response)
    {
        double[][] truth = [.. Enumerable.Range(0, response.Width).Select(_ => new double[Count])];
        for (int row = 0; row < Members.GroupOf.Length; row++)
        {
            var (place, value) = response.TruthOf(Training.Outcomes.Values[row]);
            int distinct = Members.GroupOf[row];
            truth[place][distinct] += value * (Training.Outcomes.Weights[row] / Totals[distinct]);
        }

        return truth;
    }
}
