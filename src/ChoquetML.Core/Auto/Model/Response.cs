using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Levels;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.Auto.Model;

/// <summary>What the self-tuning fit does differently for classes and for numbers.</summary>
internal abstract class Response
{
    /// <summary>The number of values in a row's truth, and in each opinion's answer.</summary>
    public int Width => Slots.Length;

    /// <summary>The slot of <c>Score</c> for each of those values.</summary>
    public abstract int[] Slots { get; }

    public static Response For(Outcomes outcomes, TuningObjective objective) =>
        outcomes.Task is Regression ? new NumberResponse(outcomes) : new ClassResponse(outcomes, objective);

    /// <summary>The training rows whose labels would spoil the fit.</summary>
    /// <param name="distinctOf">Each training row's place in the sample.</param>
    /// <param name="sample">The distinct rows.</param>
    /// <param name="job">The fit.</param>
    public abstract int[] WildRows(int[] distinctOf, Sample sample, FitJob job);

    /// <summary>Where in a row's truth its label goes, and the value that it puts there.</summary>
    public abstract (int Place, double Value) TruthOf(double label);

    public abstract FittedLearners FitLearners(Sample sample, double[][] truth, FitJob job);

    public abstract IBlend FitBlend(OutOfFoldPredictions outOfFold, Execution execution);

    /// <summary>A blend that was fitted to other rows of the same classes, for these.</summary>
    public virtual IBlend Adopt(IBlend blend) => blend;

    public abstract BaseLearners ReadLearners(ModelReader reader, double[][] levels);

    public abstract IBlend ReadBlend(ModelReader reader);

    /// <summary>The loss of a row whose truth has <paramref name="value"/> in a place for which this was predicted.</summary>
    public abstract double Loss(double value, double predicted);

    /// <summary>How much likelier, as a logarithm, some rows are at one total loss than at another.</summary>
    public abstract double Evidence(double loss, double otherLoss, int rows);

    /// <summary>Turns an answer into the <c>Score</c> column, and returns the place of the first highest score.</summary>
    public abstract int Score(ReadOnlySpan<double> answer, Span<float> scores);

    public abstract void Describe(FitLog log);
}
