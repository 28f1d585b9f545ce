using ChoquetML.Core.Auto.Blending;
using ChoquetML.Core.Auto.Learners;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>A categorical response. The learners know only the classes that have training rows; the others score nearly 0.</summary>
internal sealed class ClassResponse : Response
{
    // No class is ever ruled out: this much of the class shares is added to every answer.
    public const double Smoothing = 1e-4;

    // A small class whose rows were not predicted better than by chance keeps this share of its factor.
    private const double ShareWithoutEvidence = 0.3;

    private readonly TuningObjective _objective;
    private readonly int[] _present;
    private readonly double[] _classShares;
    private readonly double[] _priorCorrection;

    public ClassResponse(Outcomes outcomes, TuningObjective objective)
    {
        double[] weights = outcomes.ClassWeights();
        double total = weights.Sum();
        _objective = objective;
        _present = [.. Enumerable.Range(0, weights.Length).Where(label => weights[label] > 0)];
        _classShares = [.. _present.Select(label => weights[label] / total)];
        _priorCorrection = IsBalanced ? Rows.Take(ClassBalance.Supported(outcomes), _present) : [.. _present.Select(_ => 1.0)];
    }

    public override double[] Baseline => _classShares;

    public override int[] Slots => _present;

    private bool IsBalanced => _objective == TuningObjective.BalancedAccuracy;

    /// <summary>A class is raised less if its rows give less evidence than those of the largest class.</summary>
    public override double[] FactorsGiven(OutOfFoldPredictions outOfFold, RowMatrix<double> answers)
    {
        int largest = Array.IndexOf(_classShares, _classShares.Max());
        double ofLargest = Shrinkage.Posterior(EvidenceFor(largest, outOfFold, answers));
        double FactorOf(int place)
        {
            double posterior = Shrinkage.Posterior(EvidenceFor(place, outOfFold, answers));
            double lack = posterior < ofLargest ? 1 - (posterior / ofLargest) : 0;
            double smallness = 1 - (_classShares[place] / _classShares[largest]);
            return Math.Max(1, _priorCorrection[place] * (1 - (lack * smallness * (1 - ShareWithoutEvidence))));
        }

        return IsBalanced ? [.. Enumerable.Range(0, Width).Select(FactorOf)] : _priorCorrection;
    }

    /// <summary>In format 2 every class counts alike, whatever its rows and weights.</summary>
    public override double[] ReadFactors(ModelReader reader) =>
        reader.Version > 2 ? base.ReadFactors(reader)
        : IsBalanced ? [.. _classShares.Select(share => 1 / share / Width)]
        : _priorCorrection;

    public override (int Place, double Value) TruthOf(double label) => (Array.BinarySearch(_present, (int)label), 1);

    public override FittedLearners FitLearners(Sample sample, double[][] truth, FitJob job) =>
        ClassLearners.Fit(sample, truth, job);

    public override IBlend FitBlend(OutOfFoldPredictions outOfFold, Execution execution) =>
        ClassBlendFitter.Fit(outOfFold, _classShares, execution);

    public override BaseLearners ReadLearners(ModelReader reader, RowCoder coder, double[][] levels)
    {
        ModelReader.Require(Width > 1, "classes");
        return ClassLearners.Read(reader, coder, levels, Width);
    }

    public override IBlend ReadBlend(ModelReader reader) => ClassBlend.Read(reader, _classShares);

    public override double Loss(double value, double predicted) => -Math.Log(Math.Max(predicted, Smoothing));

    public override double Loss(ReadOnlySpan<double> truth, ReadOnlySpan<double> answer)
    {
        double loss = 0;
        for (int place = 0; place < truth.Length; place++)
        {
            loss += truth[place] > 0 ? truth[place] * Loss(1, answer[place]) : 0;
        }

        return loss;
    }

    public override double Evidence(double loss, double otherLoss, int rows) => otherLoss - loss;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Score(ReadOnlySpan<double> answer, double[] factors, Span<float> scores)
    {
        double ofAbsent = Smoothing / scores.Length;
        double total = (scores.Length - Width) * ofAbsent;
        for (int place = 0; place < Width; place++)
        {
            total += Floored(answer, place) * factors[place];
        }

        scores.Fill((float)(ofAbsent / total));
        int winner = _present[0];
        for (int place = 0; place < Width; place++)
        {
            scores[_present[place]] = (float)(Floored(answer, place) * factors[place] / total);
            winner = scores[_present[place]] > scores[winner] ? _present[place] : winner;
        }

        return winner;
    }

    public override void Describe(FitLog log)
    {
        string aim = _objective switch
        {
            TuningObjective.BalancedAccuracy => "balanced accuracy, so the scores of the smaller classes are raised",
            TuningObjective.Accuracy => "accuracy, so the likeliest class wins",
            _ => "log-loss, so the scores are calibrated probabilities",
        };
        log.Choose($"Objective: {aim}.");
    }

    private double Floored(ReadOnlySpan<double> answer, int place) =>
        Math.Max(0, answer[place]) + (Smoothing * _classShares[place]);

    /// <summary>How much likelier, as a logarithm, one class against the rest is under the answers than under its share.</summary>
    private double EvidenceFor(int place, OutOfFoldPredictions outOfFold, RowMatrix<double> answers)
    {
        double LossOf(double truth, double probability) =>
            (truth * Loss(1, probability)) + ((1 - truth) * Loss(1, 1 - probability));

        double evidence = 0;
        for (int row = 0; row < answers.Rows; row++)
        {
            double truth = outOfFold.Truth[row, place];
            evidence += outOfFold.Weights[row] * (LossOf(truth, _classShares[place]) - LossOf(truth, answers[row, place]));
        }

        return evidence;
    }
}
