using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>The steps of a <see cref="GapCorrection"/> and of a <see cref="Forecast"/>.</summary>
internal static class ShiftGraph
{
    /// <summary>What corrects answers for the gaps of their rows.</summary>
    public static Func<Tensor, Tensor> GapCorrector(AutoModel model, Tensor values, Tensor levels)
    {
        var (graph, width) = (values.Graph, model.Response.Width);
        var none = new GapCorrection(1, new double[width]);
        GapCorrection? CorrectionOf(FeatureCoder coder, int feature) =>
            coder is NumberCoder { KnowsMissing: true } ? null : model.GapCorrections[feature];
        GapCorrection?[] corrections = [.. model.Coder.Coders[..model.Coder.Groups.Count].Select(CorrectionOf)];
        var gaps = (AreGaps(model.Coder, values, levels) & graph.Flags(corrections.Select(own => own is not null))).AsNumber;
        var slope = gaps.Dot([.. corrections.Select(own => Math.Log((own ?? none).Slope))]).Exp;
        var offsets = gaps.Times(graph.Numbers(corrections.SelectMany(own => (own ?? none).Offsets), corrections.Length, width));
        var baseline = graph.Numbers(model.Response.Baseline);
        Tensor OfClasses(Tensor answer)
        {
            var odds = ((((answer.AtLeast(0) / baseline) + ClassResponse.Smoothing).Log * slope) + offsets).Exp * baseline;
            return odds / odds.Sum;
        }

        return answer =>
            answer.Unless(gaps.Sum > 0, width > 1 ? OfClasses(answer) : baseline + (slope * (answer - baseline)) + offsets);
    }

    public static Tensor InEarlierYear(Forecast forecast, Tensor values, Tensor horizon, int columns)
    {
        var time = (OffsetOfEarlierYear(horizon) + forecast.Last).As(ElementType.Single).AsNumber;
        return values.Unless(
            values.Graph.Flags(Enumerable.Range(0, columns).Select(column => column == forecast.Time.Column)),
            time
        );
    }

    public static Tensor Later(Forecast forecast, Tensor held, Tensor seasonal, Tensor horizon, double[] baseline)
    {
        var graph = held.Graph;
        horizon = horizon.Unless(!(horizon > 0), 0);
        var ofSeason = (horizon / Forecast.DaysToSeason).AtMost(1) * (forecast.HasSeasons ? forecast.ShareOfSeason : 0);
        Tensor Blended(Tensor first, Tensor second) => first + (ofSeason * (second - first));
        if (baseline.Length > 1)
        {
            var kept = (((horizon / forecast.MeanHorizon) + 1) * (Math.Log(1 - forecast.ShareOfDrift) / 2)).Exp;
            return graph.Numbers(baseline) + (kept * (Blended(held, seasonal) - graph.Numbers(baseline)));
        }

        var drift = (-(-horizon / forecast.LongestDrift).Exp + 1) * (forecast.ShareOfDrift * forecast.LongestDrift);
        return Blended(
            Move(forecast.Trend, held, graph.Scalar(0), drift),
            Move(forecast.Trend, seasonal, OffsetOfEarlierYear(horizon), drift)
        );
    }

    private static Tensor Move(Trend trend, Tensor value, Tensor from, Tensor to) =>
        trend is { IsRelative: true, Level: > 0 }
            ? value
                * ((to * trend.Slope) + trend.Level).AtLeast(0)
                / ((from * trend.Slope) + trend.Level).AtLeast(Trend.LeastShareOfLevel * trend.Level)
            : value + ((to - from) * trend.Slope);

    private static Tensor OffsetOfEarlierYear(Tensor horizon)
    {
        const double Year = Forecast.DaysInYear;
        return horizon - (((horizon / Year).As(ElementType.Int64).AsNumber + 1) * Year);
    }

    /// <summary>An unknown category, or a number that all its copies lack.</summary>
    private static Tensor AreGaps(RowCoder coder, Tensor values, Tensor levels)
    {
        var groups = coder.Groups;
        var features = Enumerable.Range(0, groups.Count);
        var areMissing = Enumerable
            .Range(0, features.Max(groups.Size))
            .Select(member =>
                values.Take(features.Select(feature => groups[feature][Math.Min(member, groups.Size(feature) - 1)])).IsNaN
            )
            .Aggregate((all, next) => all & next);
        return levels.IsNaN | (areMissing & values.Graph.Flags(coder.Coders[..groups.Count].Select(own => own is NumberCoder)));
    }
}
