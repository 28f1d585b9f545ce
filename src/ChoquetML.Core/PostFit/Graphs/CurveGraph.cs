namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>Many piecewise-linear functions at once, one for each column, by the same operations as their own code.</summary>
internal static class CurveGraph
{
    public static Tensor Of(Tensor columns, IReadOnlyList<Curve> curves)
    {
        var graph = columns.Graph;
        int most = curves.Max(curve => curve.Knots.Length);
        graph.Reserve((long)curves.Count * most);
        IEnumerable<double> Padded(Func<Curve, int, double> ofKnot, double padding) =>
            curves.SelectMany(curve =>
                Enumerable.Range(0, most).Select(knot => knot < curve.Knots.Length ? ofKnot(curve, knot) : padding)
            );
        double Step(double[] values, int knot, double atEnd) =>
            knot + 1 < values.Length ? values[knot + 1] - values[knot] : atEnd;

        var missing = columns.IsNaN;
        var inside = Inside(columns.Unless(missing, 0), curves);
        double[] knots = [.. Padded((curve, knot) => curve.Knots[knot], double.MaxValue)];
        var passed = (inside.Shaped(0, 0, 1) >= graph.Numbers(knots, curves.Count, most)).AsNumber.Sum.Shaped(0, -1);
        var piece = (passed + graph.Numbers(curves.Select((_, place) => (place * (double)most) - 1))).As(ElementType.Int64);
        Tensor OfPiece(Func<Curve, int, double> ofKnot) => graph.Numbers(Padded(ofKnot, 0)).At(piece);

        var beyond = (inside - graph.Numbers(knots).At(piece)) / OfPiece((curve, knot) => Step(curve.Knots, knot, 1));
        var values =
            OfPiece((curve, knot) => curve.Values[knot]) + (beyond * OfPiece((curve, knot) => Step(curve.Values, knot, 0)));
        return values.Unless(missing, graph.Numbers(curves.Select(curve => curve.Unknown)));
    }

    /// <summary>NaN stays NaN. A column without a blend is multiplied by the given slope.</summary>
    public static Tensor OfBlends(Tensor columns, IReadOnlyList<RankBlend?> blends, double slopeWithout)
    {
        Curve[] curves = [.. blends.Select(blend => blend is null ? Curve.Zero : new Curve(blend.Knots, blend.Levels, 0))];
        var slopes = columns.Graph.Numbers(blends.Select(blend => blend?.OuterSlope ?? slopeWithout));
        return Of(columns, curves) + ((columns - Inside(columns, curves)) * slopes);
    }

    private static Tensor Inside(Tensor columns, IReadOnlyList<Curve> curves) =>
        columns
            .AtLeast(columns.Graph.Numbers(curves.Select(curve => curve.Knots[0])))
            .AtMost(columns.Graph.Numbers(curves.Select(curve => curve.Knots[^1])));
}
