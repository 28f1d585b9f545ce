using ChoquetML.Core.Blending;
using ChoquetML.Core.Levels;
using ChoquetML.Core.Opinions;
using ChoquetML.Core.Tasks;

namespace ChoquetML.Core.Auto;

/// <summary>Regression, for the least squared error. No prediction leaves the range of the training labels.</summary>
internal sealed class NumberRecipe(Outcomes outcomes) : Recipe
{
    public (double Low, double High) Range { get; } = RangeOf(outcomes);

    public override int[] Slots { get; } = [0];

    public override int[] WildRows(int[] distinctOf, Sample sample, FitJob job) =>
        WildLabels.Find(outcomes.Values, distinctOf, sample, job);

    /// <summary>A wild label stands at the edge of the range, where it can do no harm with the little weight that it has.</summary>
    public override (int Place, double Value) TruthOf(double label) => (0, Math.Clamp(label, Range.Low, Range.High));

    public override FittedPanel FitPanel(Sample sample, double[][] truth, FitJob job) => NumberPanel.Fit(sample, truth[0], job);

    public override IBlend FitBlend(Rehearsal rehearsal, Execution execution) => NumberBlend.Fit(rehearsal);

    public override Panel ReadPanel(ModelReader reader, double[][] levels) => NumberPanel.Read(reader, levels);

    public override IBlend ReadBlend(ModelReader reader) => NumberBlend.Read(reader, NumberPanel.Opinions);

    public override double Loss(double value, double predicted) => (value - predicted) * (value - predicted);

    public override double Evidence(double loss, double otherLoss, int rows) => rows * Math.Log(otherLoss / loss) / 2;

    public override int Score(ReadOnlySpan<double> answer, Span<float> scores)
    {
        scores[0] = (float)Math.Clamp(answer[0], Range.Low, Range.High);
        return 0;
    }

    public override void Describe(FitLog log) => log.Choose($"Objective: the squared error.");

    private static (double Low, double High) RangeOf(Outcomes outcomes)
    {
        double[] tame = [.. outcomes.Values.Where((_, row) => outcomes.Weights[row] > WildLabels.Weight)];
        return tame.Length == 0 ? (0, 0) : (tame.Min(), tame.Max());
    }
}
