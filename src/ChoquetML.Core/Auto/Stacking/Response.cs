using ChoquetML.Core.Auto.Blending;
using ChoquetML.Core.Auto.Learners;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>The response variable, as in a generalised linear model: all that differs between classes and numbers.</summary>
internal abstract class Response
{
    /// <summary>The number of values in a row's truth, and in each learner's answer.</summary>
    public int Width => Slots.Length;

    /// <summary>The slot of <c>Score</c> for each of those values.</summary>
    public abstract int[] Slots { get; }

    /// <summary>The answer that ignores the features: the class shares, or the mean.</summary>
    public abstract double[] Baseline { get; }

    public static Response For(Outcomes outcomes, TuningObjective objective) =>
        outcomes.Task is Regression ? new NumberResponse(outcomes) : new ClassResponse(outcomes, objective);

    /// <summary>What each class's probability is multiplied by on its way to a score; none for a number.</summary>
    /// <param name="answers">The blended answer for each.</param>
    public virtual double[] FactorsGiven(OutOfFoldPredictions outOfFold, RowMatrix<double> answers) => [];

    public virtual double[] ReadFactors(ModelReader reader) =>
        reader.Version > 2 ? reader.Array("class factors", Width > 1 ? Width : 0, double.Epsilon, ModelReader.Largest) : [];

    /// <summary>Where in a row's truth its label goes, and the value that it puts there.</summary>
    public abstract (int Place, double Value) TruthOf(double label);

    public abstract FittedLearners FitLearners(Sample sample, double[][] truth, FitJob job);

    public abstract IBlend FitBlend(OutOfFoldPredictions outOfFold, Execution execution);

    public abstract BaseLearners ReadLearners(ModelReader reader, RowCoder coder, double[][] levels);

    public abstract IBlend ReadBlend(ModelReader reader);

    /// <summary>The loss of a row whose truth has <paramref name="value"/> in a place for which this was predicted.</summary>
    public abstract double Loss(double value, double predicted);

    /// <summary>The loss of a whole answer, for a row whose truth may be shared between places.</summary>
    public abstract double Loss(ReadOnlySpan<double> truth, ReadOnlySpan<double> answer);

    /// <summary>How much likelier, as a logarithm, some rows are at one total loss than at another.</summary>
    public abstract double Evidence(double loss, double otherLoss, int rows);

    /// <summary>Turns an answer into the <c>Score</c> column, and returns the place of the first highest score.</summary>
    public abstract int Score(ReadOnlySpan<double> answer, double[] factors, Span<float> scores);

    /// <summary>The same for a forecast, which may leave the range of the training labels.</summary>
    public virtual int ScoreLater(ReadOnlySpan<double> answer, double[] factors, Span<float> scores) =>
        Score(answer, factors, scores);

    /// <summary>Brings an answer within the range of the training labels.</summary>
    public virtual void LimitInplace(Span<double> answer) { }

    public abstract void Describe(FitLog log);
}
