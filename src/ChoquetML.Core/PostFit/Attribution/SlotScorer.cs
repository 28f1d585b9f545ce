using ChoquetML.Core.Common.Models;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>Gives one of a model's scores for row after row, on one thread.</summary>
internal sealed class SlotScorer(IFittedModel model, int slot)
{
    private readonly IPredictor _predictor = model.CreatePredictor();
    private readonly float[] _scores = new float[model.Training.Outcomes.ClassCount];

    public double Of(ReadOnlySpan<float> row)
    {
        _predictor.Predict(row, _scores);
        return _scores[slot];
    }
}
