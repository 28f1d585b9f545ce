using System.Runtime.CompilerServices;
using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Levels;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.Auto.Model;

/// <summary>Classification. The opinions know only the classes that have training rows; the others score next to nothing.</summary>
internal sealed class ClassResponse : Response
{
    // No class is ever ruled out: this much of the class shares is added to every answer.
    public const double Doubt = 1e-4;

    private readonly TuningObjective _objective;
    private readonly int[] _present;
    private readonly double[] _classShares;

    public ClassResponse(Outcomes outcomes, TuningObjective objective)
    {
        double[] weights = outcomes.ClassWeights();
        double total = weights.Sum();
        _objective = objective;
        _present = [.. Enumerable.Range(0, weights.Length).Where(label => weights[label] > 0)];
        _classShares = [.. _present.Select(label => weights[label] / total)];
    }

    public double[] ClassShares => _classShares;

    public override int[] Slots => _present;

    public override int[] WildRows(int[] distinctOf, Sample sample, FitJob job) => [];

    public override (int Place, double Value) TruthOf(double label) => (Array.BinarySearch(_present, (int)label), 1);

    public override FittedLearners FitLearners(Sample sample, double[][] truth, FitJob job) =>
        ClassLearners.Fit(sample, truth, job);

    public override IBlend FitBlend(OutOfFoldPredictions outOfFold, Execution execution) =>
        ClassBlendFitter.Fit(outOfFold, _classShares, execution);

    public override IBlend Adopt(IBlend blend) => ((ClassBlend)blend).With(_classShares);

    public override BaseLearners ReadLearners(ModelReader reader, double[][] levels)
    {
        ModelReader.Require(Width > 1, "classes");
        return ClassLearners.Read(reader, levels, Width);
    }

    public override IBlend ReadBlend(ModelReader reader) => ClassBlend.Read(reader, _classShares);

    public override double Loss(double value, double predicted) => -Math.Log(Math.Max(predicted, Doubt));

    public override double Evidence(double loss, double otherLoss, int rows) => otherLoss - loss;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Score(ReadOnlySpan<double> answer, Span<float> scores)
    {
        double ofAbsent = Doubt / scores.Length;
        double total = (scores.Length - Width) * ofAbsent;
        for (int place = 0; place < Width; place++)
        {
            total += Odds(answer, place);
        }

        scores.Fill((float)(ofAbsent / total));
        int winner = _present[0];
        for (int place = 0; place < Width; place++)
        {
            scores[_present[place]] = (float)(Odds(answer, place) / total);
            winner = scores[_present[place]] > scores[winner] ? _present[place] : winner;
        }

        return winner;
    }

    public override void Describe(FitLog log)
    {
        string aim = _objective switch
        {
            TuningObjective.BalancedAccuracy => "balanced accuracy, so each probability is divided by its class's share",
            TuningObjective.Accuracy => "accuracy, so the likeliest class wins",
            _ => "log-loss, so the scores are calibrated probabilities",
        };
        log.Choose($"Objective: {aim}.");
    }

    /// <summary>Dividing by the class share picks the class that gives the highest mean recall.</summary>
    private double Odds(ReadOnlySpan<double> answer, int place)
    {
        double probability = Math.Max(0, answer[place]) + (Doubt * _classShares[place]);
        return _objective == TuningObjective.BalancedAccuracy ? probability / _classShares[place] / Width : probability;
    }
}
