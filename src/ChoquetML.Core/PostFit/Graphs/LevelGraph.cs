using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>A <see cref="RowCoder"/>: from a row's values to the level of each distinct feature.</summary>
internal static class LevelGraph
{
    public static Tensor Of(Tensor values, RowCoder coder)
    {
        var graph = values.Graph;
        var groups = coder.Groups;
        var ofColumns = OfColumns(values, coder);
        var isKnown = !values.IsNaN;
        var isNumber = graph.Flags(coder.Coders.Select(own => own is NumberCoder));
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

        return (first + (shift / known)).Unless(known < 1, graph.Numbers(coder.Coders.Select(own => own.LevelOf(double.NaN))));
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
