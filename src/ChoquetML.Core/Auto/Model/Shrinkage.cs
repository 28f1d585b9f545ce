namespace ChoquetML.Core.Auto.Model;

/// <summary>
/// Bayesian model averaging (Hoeting and others, 1999) of the blend with the baseline, which ignores the features. Where rows
/// that were left out do not show that the features say anything, the model answers as if they did not.
/// </summary>
/// <param name="Share">The baseline's share in every answer.</param>
/// <param name="Baseline">The class shares, or the mean.</param>
internal sealed record Shrinkage(double Share, double[] Baseline)
{
    /// <summary>With this much evidence the baseline has no share worth keeping.</summary>
    public const double DecisiveEvidence = 12;

    // The blend is fitted to the rows that it is judged on, and a short table of noise can gain a few units by chance.
    private const double EvidenceOfChance = 5;

    /// <param name="evidence">The logarithm of how much likelier the left-out labels are under the blend.</param>
    /// <param name="baseline">The baseline's answer.</param>
    public static Shrinkage Given(double evidence, double[] baseline) =>
        new(evidence < DecisiveEvidence ? 1 - Belief(evidence) : 0, baseline);

    /// <summary>The probability that something is more than chance.</summary>
    public static double Belief(double evidence) => LogOdds.ToProbability(evidence - EvidenceOfChance);

    public void ApplyInplace(Span<double> answer)
    {
        for (int place = 0; place < answer.Length; place++)
        {
            answer[place] += Share * (Baseline[place] - answer[place]);
        }
    }
}
