using System.Runtime.CompilerServices;
using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Learners;

/// <summary>Gives the base learners' predictions for one row after another, on one thread.</summary>
internal sealed class BasePredictor(BaseLearners learners)
{
    private readonly double[] _point = new double[learners.Parts.Space.Count];
    private readonly double[] _raw = new double[learners.RawCount];
    private readonly double[] _scratch = new double[learners.Parts.Processes.Max(votes => votes.ScratchLength)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(CodedRow row, Span<double> answers)
    {
        int outputs = learners.Parts.Effects.Length;
        for (int output = 0; output < outputs; output++)
        {
            _raw[output] = learners.Parts.Effects[output].At(row);
        }

        learners.Parts.Space.Place(row.Levels, _point);
        for (int set = 0; set < learners.Parts.Processes.Length; set++)
        {
            learners.Parts.Processes[set].Predict(_point, _scratch, _raw.AsSpan((set + 1) * outputs, outputs));
        }

        _raw[^1] = learners.Parts.Steps.At(row);
        learners.Interpret(_raw, answers);
    }
}
