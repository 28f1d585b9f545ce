using ChoquetML.Core.Common.Votes;

namespace ChoquetML.Core.Common.Tasks;

/// <summary>Labels are numbers.</summary>
internal sealed record Regression : LearningTask
{
    private const int RankBins = 5;

    public override int ClassCount => 1;

    public override int ClassOf(double label) => 0;

    public override double Pooled(double label, double mean) => mean;

    /// <summary>The classes are the fifths of the target, by rank.</summary>
    public override Outcomes InClasses(Outcomes outcomes)
    {
        double[] sorted = [.. outcomes.Values.Order()];
        int count = sorted.Length;
        double MiddleRank(double value) =>
            (Sorting.FirstWhere(count, i => sorted[i] >= value) + Sorting.FirstWhere(count, i => sorted[i] > value)) / 2.0;
        return outcomes with
        {
            Values = [.. outcomes.Values.Select(value => Math.Floor(MiddleRank(value) * RankBins / count))],
            Task = new Classification(RankBins),
        };
    }

    public override float[] ScaledTargets(double[] labels)
    {
        double lowest = labels.Min();
        double range = labels.Max() - lowest;
        return [.. labels.Select(label => (float)((label - lowest) / range))];
    }

    public override double[] ReadLabels(ModelReader reader) =>
        reader.Array<double>("labels", null, float.MinValue, float.MaxValue);

    public override VoteRule ReadVoteRule(ModelReader reader, int rowCount) => VoteRule.Read(reader, rowCount, classCount: 0);

    public override ITally CreateTally(VoteRule rule) => new MeanTally();

    public override ILeftOutLoss CreateLoss(Outcomes outcomes, TuningObjective objective) => new SquaredLoss(outcomes);
}
