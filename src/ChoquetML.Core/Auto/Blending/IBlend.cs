namespace ChoquetML.Core.Auto.Blending;

/// <summary>The meta-learner of a stacked model: it turns the base learners' answers for one row into one answer.</summary>
internal interface IBlend
{
    /// <summary>How much each learner counts. They sum to 1.</summary>
    double[] Shares { get; }

    /// <param name="answers">The answers of the first learner, then those of the second, and so on.</param>
    /// <param name="blended">Receives as many values as one learner has.</param>
    void Apply(ReadOnlySpan<double> answers, Span<double> blended);

    void Write(ModelWriter writer);
}

/// <summary>What a blend is fitted to.</summary>
/// <param name="Rows">The rows that were left out.</param>
/// <param name="Answers">For each row, the answers of learners that had not seen it.</param>
/// <param name="Truth">For each row, its label, or the share of each class in it.</param>
internal sealed record OutOfFoldPredictions(int[] Rows, RowMatrix<double> Answers, RowMatrix<double> Truth, double[] Weights);
