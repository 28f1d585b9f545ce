using ChoquetML.Core.Auto.Blending;
using ChoquetML.Core.Auto.Learners;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>Regression, for the least squared error. Only a forecast leaves the range of the training labels.</summary>
internal sealed class NumberResponse(Outcomes outcomes) : Response
{
    public (double Low, double High) Range { get; } = RangeOf(outcomes);

    public override double[] Baseline =>
        field ??= [
            outcomes.Values.Zip(outcomes.Weights, (label, weight) => weight * TruthOf(label).Value).Sum()
                / outcomes.Weights.Sum(),
        ];

    public override int[] Slots { get; } = [0];

    /// <summary>An outlier stands at the edge of the range, where it can do no harm with the little weight that it has.</summary>
    public override (int Place, double Value) TruthOf(double label) => (0, Math.Clamp(label, Range.Low, Range.High));

    public override FittedLearners FitLearners(Sample sample, double[][] truth, FitJob job) =>
        NumberLearners.Fit(sample, truth[0], job);

    public override IBlend FitBlend(OutOfFoldPredictions outOfFold, Execution execution) => NumberBlend.Fit(outOfFold);

    public override BaseLearners ReadLearners(ModelReader reader, RowCoder coder, double[][] levels) =>
        NumberLearners.Read(reader, coder, levels);

    public override IBlend ReadBlend(ModelReader reader) => NumberBlend.Read(reader, NumberLearners.Count);

    public override double Loss(double value, double predicted) => (value - predicted) * (value - predicted);

    public override double Loss(ReadOnlySpan<double> truth, ReadOnlySpan<double> answer) => Loss(truth[0], answer[0]);

    public override double Evidence(double loss, double otherLoss, int rows) => rows * Math.Log(otherLoss / loss) / 2;

    public override int Score(ReadOnlySpan<double> answer, double[] factors, Span<float> scores)
    {
        scores[0] = (float)Math.Clamp(answer[0], Range.Low, Range.High);
        return 0;
    }

    public override int ScoreLater(ReadOnlySpan<double> answer, double[] factors, Span<float> scores)
    {
        scores[0] = (float)Math.Clamp(answer[0], Range.Low < 0 ? float.MinValue : 0, float.MaxValue);
        return 0;
    }

    public override void LimitInplace(Span<double> answer) => answer[0] = Math.Clamp(answer[0], Range.Low, Range.High);

    public override void Describe(FitLog log) => log.Choose($"Objective: the squared error.");

    private static (double Low, double High) RangeOf(Outcomes outcomes)
    {
        double[] inliers = [.. outcomes.Values.Where((_, row) => outcomes.Weights[row] > OutlierLabels.Weight)];
        return inliers.Length == 0 ? (0, 0) : (inliers.Min(), inliers.Max());
    }
}
