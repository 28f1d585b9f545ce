namespace ChoquetML.Core.Common.Tasks;

/// <summary>Labels are class numbers, from 0.</summary>
internal sealed record Classification(int ClassCount) : LearningTask
{
    public override int ClassCount { get; } = ClassCount;

    public override int ClassOf(double label) => (int)label;

    public override double Pooled(double label, double mean) => label;

    public override Outcomes InClasses(Outcomes outcomes) => outcomes;

    public override float[] ScaledTargets(double[] labels) => [];

    public override double[] ReadLabels(ModelReader reader)
    {
        double[] labels = reader.Array<double>("labels", null, 0, ClassCount - 1);
        ModelReader.Require(labels.All(double.IsInteger), "labels");
        return labels;
    }

    public override VoteRule ReadVoteRule(ModelReader reader, int rowCount) => VoteRule.Read(reader, rowCount, ClassCount);

    public override ITally CreateTally(VoteRule rule) => new ClassTally(rule, ClassCount);

    public override ILeftOutLoss CreateLoss(Outcomes outcomes, TuningObjective objective) => new ClassLoss(outcomes, objective);
}
