using ChoquetML.Core.Common.Tasks;
using ChoquetML.Core.Common.Votes;

namespace ChoquetML.Core.Common.Models;

/// <summary>The rows that a model was trained on. Every kind of model keeps them, and saves them first.</summary>
/// <param name="Values">The feature values as given, NaN where missing.</param>
/// <param name="Categorical">Whether each feature holds category codes.</param>
/// <param name="Outcomes">The labels, and the weights with a mean of 1.</param>
internal sealed record TrainingRows(RowMatrix<float> Values, bool[] Categorical, Outcomes Outcomes)
{
    public static TrainingRows Read(ModelReader reader, bool[] categorical, LearningTask task)
    {
        double[] labels = task.ReadLabels(reader);
        ModelReader.Require(labels.Length > 0, "labels");
        double[] weights = reader.Array("example weights", labels.Length, VoteRule.LeastWeight, int.MaxValue);
        float[] values = reader.Array<float>("training rows", (long)labels.Length * categorical.Length);
        ModelReader.Require(!values.Any(float.IsInfinity), "training rows");
        int[] groups = reader.Version == 1 ? [] : reader.Array("groups", null, 0, int.MaxValue);
        ModelReader.Require(groups.Length == 0 || groups.Length == labels.Length, "groups");
        return new TrainingRows(
            new RowMatrix<float>(labels.Length, categorical.Length, values),
            categorical,
            new Outcomes(labels, task, weights) { Groups = groups.Length == 0 ? null : groups }
        );
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(Outcomes.Values);
        writer.Array<double>(Outcomes.Weights);
        writer.Array<float>(Values.Values);
        writer.Array<int>(Outcomes.Groups);
    }
}
