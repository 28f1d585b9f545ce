using ChoquetML.Core.Auto.Blending;
using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>An <see cref="AutoModel"/>: the steps of <see cref="AutoPredictor"/>.</summary>
internal sealed class AutoGraph(AutoModel model, Graph graph, IReadOnlyDictionary<int, Tensor> vectors)
{
    // NaN equals nothing, so this stands for an unknown level where rows are compared.
    private const double Unknown = double.MaxValue;

    // The model works out the components of a vector in floats.
    private const double SameComponent = 1e-4;

    private readonly StackedModel _stack = model.Stack;
    private readonly Tensor[] _weighted = Array.ConvertAll(model.Coder.Vectors, coder =>
        VectorGraph.Weigh(vectors[coder.Source.Column], coder)
    );

    public Tensor Scores(Tensor values)
    {
        Tensor[] components =
        [
            .. model
                .Coder.Vectors.Zip(_weighted)
                .SelectMany(own => own.First.Components, (own, each) => VectorGraph.LevelOf(own.Second, each)),
        ];
        var ofFeatures = LevelGraph.Of(values, model.Coder);
        var levels = graph.Join([ofFeatures, .. components]);
        var blended = Blend(levels);
        var corrected = model.CorrectsGaps ? ShiftGraph.GapCorrector(model, values, ofFeatures) : answer => answer;
        var numbers = model.Response as NumberResponse;
        Tensor Finished(Tensor answer) =>
            numbers is null ? corrected(answer) : corrected(answer).AtLeast(numbers.Range.Low).AtMost(numbers.Range.High);

        var answers = Finished(WithEqualRows(levels, blended));
        foreach (var forecast in Enumerable.Reverse(model.Forecasts))
        {
            var horizon = values.Take([forecast.Time.Column]) - forecast.Last;
            var seasonal = blended;
            if (forecast.HasSeasons)
            {
                var earlier = ShiftGraph.InEarlierYear(forecast, values, horizon, model.Training.Values.Columns);
                seasonal = Blend(graph.Join([LevelGraph.Of(earlier, model.Coder), .. components]));
            }

            var later = ShiftGraph.Later(forecast, Finished(blended), Finished(seasonal), horizon, model.Response.Baseline);
            answers = answers.Unless(horizon > 0, numbers is { Range.Low: >= 0 } ? later.AtLeast(0) : later);
        }

        return model.Response is ClassResponse classes ? ScoreClasses(answers, classes) : answers;
    }

    private static Tensor LabelOf(Tensor score, LabelScale scale)
    {
        var plain = (score * scale.Spread) + scale.Mean;
        return scale.IsLogarithmic ? ((plain + scale.Smearing).Exp - scale.Shift).AtMost(scale.Top) : plain;
    }

    private Tensor Blend(Tensor levels)
    {
        var parts = _stack.Learners.Parts;
        var point = LearnerGraph.PointOf(levels, parts.Space);
        var points = graph.Numbers(parts.Processes[0].Points);
        var effects = LearnerGraph.OfEffects(levels, parts.Effects, _weighted);
        var processes = Array.ConvertAll(parts.Processes, own => LearnerGraph.OfProcess(point, points, own));
        return Shrunk(
            model.Response is ClassResponse classes
                ? BlendClasses(effects, processes[0], classes)
                : BlendNumbers(effects, LearnerGraph.OfRandomEffects(levels, parts.Steps, _weighted), processes)
        );
    }

    private Tensor Probability(Tensor logOdds) => graph.Scalar(1) / ((-logOdds).Exp + 1);

    private Tensor BlendNumbers(Tensor effect, Tensor steps, Tensor[] processes)
    {
        var scales = ((NumberLearners)_stack.Learners).Scales;
        Tensor[] scores = [effect + steps, processes[0], effect + processes[1]];
        return graph.Join(scores.Zip(scales, LabelOf)).Dot(_stack.Blend.Shares);
    }

    private Tensor BlendClasses(Tensor logOdds, Tensor process, ClassResponse response)
    {
        double[] means = ((ClassLearners)_stack.Learners).Means;
        bool isBinary = means.Length == 1;
        var effect = isBinary
            ? Probability(graph.Join([-logOdds, logOdds]))
            : Probability(logOdds.AtLeast(ClassLearners.LowestLogOdds));
        effect /= effect.Sum;
        var mean = process + graph.Numbers(means);
        mean = isBinary ? graph.Join([-mean + 1, mean]) : mean;

        Tensor[] signals =
        [
            (effect + ClassBlend.LeastProbability).Log,
            (effect + ClassBlend.LogOffset).Log,
            effect,
            (mean.AtLeast(0) + ClassBlend.LogOffset).Log,
            mean,
            graph.Numbers(response.Baseline).Log,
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
        var keys = rows.SelectMany(row => row.Levels).Select(level => double.IsNaN(level) ? Unknown : level);
        var known = graph.Numbers(keys, rows.Length, rows[0].Levels.Length);
        var leeway = graph.Numbers(model.Coder.Coders.Select((_, level) => level < model.Coder.Groups.Count ? 0 : SameComponent));
        var isEqual = ((levels.Unless(levels.IsNaN, Unknown).Shaped(0, 1, -1) - known).Abs <= leeway).AsNumber.Least.Shaped(
            0,
            -1
        );
        var answer = isEqual.Times(graph.Numbers(rows.SelectMany(row => row.Answer), rows.Length, model.Response.Width));
        return blended + (isEqual.Dot([.. rows.Select(row => row.Share)]) * (answer - blended));
    }

    private Tensor ScoreClasses(Tensor answer, ClassResponse response)
    {
        int classes = model.Training.Outcomes.ClassCount;
        var shares = graph.Numbers(response.Baseline);
        var odds = (answer.AtLeast(0) + (shares * ClassResponse.Smoothing)) * graph.Numbers(_stack.ClassFactors);
        int[] places = Sorting.PlacesOf(response.Slots, classes);
        var all = odds.Take(places.Select(place => Math.Max(0, place)))
            .Unless(graph.Flags(places.Select(place => place < 0)), ClassResponse.Smoothing / classes);
        return all / all.Sum;
    }
}

/// <summary>A <see cref="RowCoder"/>: from a row's values to the level of each distinct feature.</summary>
internal static class LevelGraph
{
    public static Tensor Of(Tensor values, RowCoder coder)
    {
        var graph = values.Graph;
        var groups = coder.Groups;
        var ofColumns = OfColumns(values, coder);
        var isKnown = !values.IsNaN;
        var coders = coder.Coders[..groups.Count];
        var isNumber = graph.Flags(coders.Select(own => own is NumberCoder));
        var features = Enumerable.Range(0, groups.Count);

        var first = ofColumns.Take(groups.Firsts());
        var known = isKnown.Take(groups.Firsts()).AsNumber;
        var shift = graph.Scalar(0);
        foreach (int member in Enumerable.Range(1, features.Max(groups.Size) - 1))
        {
            int[] columns = [.. features.Select(feature => groups[feature][Math.Min(member, groups.Size(feature) - 1)])];
            var counts = isKnown.Take(columns) & graph.Flags(features.Select(feature => member < groups.Size(feature)));
            var level = ofColumns.Take(columns);
            first = first.Unless(first.IsNaN, level);
            shift += (level - first).Unless(!(counts & isNumber & ((level - first).Abs > RowCoder.SameLevel)), 0);
            known += counts.AsNumber;
        }

        return (first + (shift / known)).Unless(known < 1, graph.Numbers(coders.Select(own => own.LevelOf(double.NaN))));
    }

    /// <summary>Each column's level on its own; NaN if it is missing or an unknown category.</summary>
    private static Tensor OfColumns(Tensor values, RowCoder coder)
    {
        var graph = values.Graph;
        var columns = Enumerable.Range(0, coder.Groups.GroupOf.Length).ToLookup(column => coder.CoderOf(column) is CategoryCoder);
        var parts = columns[true]
            .Select(column => (OfCategory(values.Take([column]), (CategoryCoder)coder.CoderOf(column)!), new[] { column }))
            .ToList();
        if (columns[false].ToArray() is [_, ..] numbers)
        {
            NumberCoder?[] coders = [.. numbers.Select(column => (NumberCoder?)coder.CoderOf(column))];
            Tensor Part(Func<Conversion, double> of) => graph.Numbers(numbers.Select(column => of(coder.Conversions[column])));
            var converted = ((values.Take(numbers) - Part(own => own.From)) * Part(own => own.Factor)) + Part(own => own.To);
            var blended = CurveGraph.OfBlends(converted, [.. coders.Select(own => own?.Blend)], slopeWithout: 0);
            parts.Add((blended * graph.Numbers(coders.Select(own => own?.Unit ?? 0)), numbers));
        }

        return graph.Arrange(parts);
    }

    private static Tensor OfCategory(Tensor codes, CategoryCoder coder)
    {
        var fromOne = codes.Is(codes.Graph.Numbers(coder.Codes)).AsNumber.Dot([.. coder.Codes.Select((_, level) => level + 1.0)]);
        return (fromOne - 1).Unless(fromOne < 1, double.NaN);
    }
}
