using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Model;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>An <see cref="AutoModel"/>: the steps of <see cref="AutoPredictor"/>.</summary>
internal sealed class AutoGraph(AutoModel model, Graph graph)
{
    // NaN equals nothing, so this stands for an unknown level where rows are compared.
    private const double Unknown = double.MaxValue;

    private readonly StackedModel _stack = model.Stack;

    public Tensor Scores(Tensor values)
    {
        var parts = _stack.Learners.Parts;
        var levels = LevelGraph.Of(values, model.Coder);
        var point = LearnerGraph.PointOf(levels, parts.Space);
        var points = graph.Numbers(parts.Processes[0].Points);
        var effects = LearnerGraph.OfEffects(levels, parts.Effects);
        var votes = Array.ConvertAll(parts.Processes, own => LearnerGraph.OfVotes(point, points, own));
        if (model.Response is NumberResponse numbers)
        {
            return WithEqualRows(levels, Shrunk(BlendNumbers(effects, CellGraph.Of(levels, parts.Steps), votes)))
                .AtLeast(numbers.Range.Low)
                .AtMost(numbers.Range.High);
        }

        var classes = (ClassResponse)model.Response;
        return ScoreClasses(WithEqualRows(levels, Shrunk(BlendClasses(effects, votes[0], classes))), classes);
    }

    private static Tensor LabelOf(Tensor score, LabelScale scale)
    {
        var plain = (score * scale.Spread) + scale.Mean;
        return scale.IsLogarithmic ? ((plain + scale.Lift).Exp - scale.Shift).AtMost(scale.Top) : plain;
    }

    private Tensor Probability(Tensor logOdds) => graph.Scalar(1) / ((-logOdds).Exp + 1);

    private Tensor BlendNumbers(Tensor effect, Tensor steps, Tensor[] votes)
    {
        var scales = ((NumberLearners)_stack.Learners).Scales;
        return graph
            .Join([LabelOf(effect + steps, scales[0]), LabelOf(votes[0], scales[1]), LabelOf(effect + votes[1], scales[2])])
            .Dot(_stack.Blend.Shares);
    }

    private Tensor BlendClasses(Tensor logOdds, Tensor votes, ClassResponse response)
    {
        double[] means = ((ClassLearners)_stack.Learners).Means;
        bool isBinary = means.Length == 1;
        var effect = isBinary
            ? Probability(graph.Join([-logOdds, logOdds]))
            : Probability(logOdds.AtLeast(ClassLearners.LowestLogOdds));
        effect /= effect.Sum;
        var vote = votes + graph.Numbers(means);
        vote = isBinary ? graph.Join([-vote + 1, vote]) : vote;

        Tensor[] signals =
        [
            (effect + ClassBlend.LeastProbability).Log,
            (effect + ClassBlend.Softening).Log,
            effect,
            (vote.AtLeast(0) + ClassBlend.Softening).Log,
            vote,
            graph.Numbers(response.ClassShares).Log,
        ];
        var sums = signals
            .Zip(((ClassBlend)_stack.Blend).Factors, (signal, factor) => signal * factor)
            .Aggregate((sum, signal) => sum + signal);
        var odds = (sums - sums.Largest).Exp;
        return odds / odds.Sum;
    }

    private Tensor Shrunk(Tensor blended) =>
        blended + ((graph.Numbers(_stack.Shrinkage.Baseline) - blended) * _stack.Shrinkage.Share);

    private Tensor WithEqualRows(Tensor levels, Tensor blended)
    {
        if (_stack.EqualRows is not { } vote)
        {
            return blended;
        }

        var rows = vote.Rows.ToArray();
        var known = graph.Numbers(
            rows.SelectMany(row => row.Levels).Select(level => double.IsNaN(level) ? Unknown : level),
            rows.Length,
            rows[0].Levels.Length
        );
        var isEqual = levels.Unless(levels.IsNaN, Unknown).Shaped(0, 1, -1).Is(known).AsNumber.Least.Shaped(0, -1);
        var answer = isEqual.Times(graph.Numbers(rows.SelectMany(row => row.Answer), rows.Length, model.Response.Width));
        return blended + (isEqual.Dot([.. rows.Select(row => row.Share)]) * (answer - blended));
    }

    private Tensor ScoreClasses(Tensor answer, ClassResponse response)
    {
        int classes = model.Training.Outcomes.ClassCount;
        var shares = graph.Numbers(response.ClassShares);
        var odds = (answer.AtLeast(0) + (shares * ClassResponse.Doubt)) * graph.Numbers(_stack.ClassFactors);
        int[] places = Sorting.PlacesOf(response.Slots, classes);
        var all = odds.Take(places.Select(place => Math.Max(0, place)))
            .Unless(graph.Flags(places.Select(place => place < 0)), ClassResponse.Doubt / classes);
        return all / all.Sum;
    }
}
