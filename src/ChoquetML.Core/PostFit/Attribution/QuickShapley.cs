using ChoquetML.Core.Common.Models;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// The values of <see cref="ShapleySampling"/>, quickly enough for every row of a file. A <see cref="Surrogate"/> is the control
/// variate: it gives most of each push, and only what it misses is sampled from the model. Thread-safe.
/// </summary>
/// <remarks>
/// It needs only predictions, so it covers every part of every model. Auto's effects and kernel have closed forms, but those are not
/// the Shapley values of the score that its blend makes of them.
/// </remarks>
internal sealed class QuickShapley
{
    private readonly IFittedModel _quick;
    private readonly Players _players;
    private readonly double[] _baseScores;
    private readonly Lazy<Surrogate>[] _surrogates;

    public QuickShapley(IFittedModel model, Execution execution)
    {
        _players = new Players(model.Training, execution);
        _quick = RoughSearch.For(model.StandIn, _players, execution);
        _baseScores = Background.BaseScores(model, execution);
        var starts = model.Training.Values.TakeRows(Background.RowsOf(model.StandIn));
        var background = new ScoredRows(starts, Background.ScoresOf(_quick, starts, execution));
        var sample = HybridRows.Draw(_quick, _players, HybridRows.CountFor(_quick), execution);
        _surrogates =
        [
            .. _baseScores.Select(
                (_, slot) => new Lazy<Surrogate>(() => new Surrogate(sample, background, slot, _players, model.Training))
            ),
        ];
    }

    /// <summary>One push for each column. They sum to the score less the base.</summary>
    /// <param name="query">The row to explain.</param>
    /// <param name="slot">The place of the score.</param>
    /// <param name="score">The model's score there.</param>
    public double[] Of(float[] query, int slot, double score)
    {
        // What pushes towards one of two classes pushes away from the other, so one surrogate serves both.
        var surrogate = _surrogates[_surrogates.Length == 2 ? 1 : slot].Value;
        double sign = surrogate.Slot == slot ? 1 : -1;
        var pushes = Array.ConvertAll(new PushRace(_quick, surrogate, query).Run(), push =>
            push with
            {
                Value = sign * push.Value,
            }
        );
        return Array.ConvertAll(_players.Share(ShapleySampling.SummingTo(score - _baseScores[slot], pushes)), push => push.Value);
    }
}
