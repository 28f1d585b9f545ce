using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>The basis of the main effects: a linear spline for each number, and an indicator for each category.</summary>
/// <remarks>The heights put all terms on about one scale, so that the same prior variance suits them at first.</remarks>
internal static class MainEffectTerms
{
    /// <summary>A fit costs the square of its terms for each row, and their cube.</summary>
    public const int MostTerms = 2400;

    private const int MostPieces = 16;
    private const int PiecesInAll = 480;
    private const int FewestPieces = 3;
    private const int CategoriesInAll = 800;
    private const double CategoryHeight = 0.7;
    private const double LineSlope = 0.5;
    private const double BendHeight = 0.5;

    // A rare 0/1 feature spans many standard deviations, which must not widen its prior.
    private const double MostRiseOfOnePiece = 1;

    // Even a very short piece may rise a little.
    private const double LeastBendWidth = 0.05;

    public static Term[] Of(Sample sample, int[] features, Execution execution)
    {
        int numbers = features.Count(feature => sample.Coders[feature] is NumberCoder);
        int pieces = Math.Min(MostPieces, PiecesInAll / Math.Max(1, numbers));
        int categories = CategoryLimit([.. features.Select(feature => sample.Coders[feature]).OfType<CategoryCoder>()]);
        var terms = new Term[features.Length][];
        execution.For(features.Length, place =>
        {
            int feature = features[place];
            terms[place] = sample.Coders[feature] switch
            {
                CategoryCoder category => OfCategory(feature, category, categories),
                var number =>
                [
                    .. OfNumber(
                        feature,
                        (NumberCoder)number,
                        Paths.Knots(sample.Levels[feature], pieces < FewestPieces ? 1 : pieces)
                    ),
                ],
            };
        });
        return [.. terms.SelectMany(own => own)];
    }

    /// <summary>How many of a feature's commonest categories get a value of their own; the rarer ones share one.</summary>
    private static int CategoryLimit(CategoryCoder[] coders)
    {
        int tooMany = Sorting.FirstWhere(CategoriesInAll, limit =>
            coders.Sum(coder => Math.Min(coder.Count, limit)) > CategoriesInAll
        );
        return Math.Max(2, tooMany - 1);
    }

    private static Term[] OfCategory(int feature, CategoryCoder coder, int limit)
    {
        var family = new Family(TermKind.Plain, feature);
        return coder.Count == 2
            ? [new Term(family, new Curve([0, 1], [0, 1], Unknown: 0.5))]
            :
            [
                .. Enumerable
                    .Range(0, Math.Min(coder.Count, limit))
                    .Select(level => new Term(family, Term.Spike(level, CategoryHeight))),
            ];
    }

    private static IEnumerable<Term> OfNumber(int feature, NumberCoder coder, double[] knots)
    {
        if (coder.KnowsMissing)
        {
            yield return new Term(new Family(TermKind.Plain, feature, Tag: 1), Curve.Missing);
        }

        if (knots.Length > 1)
        {
            double rise = LineSlope * (knots[^1] - knots[0]);
            yield return Term.Ramp(
                new Family(TermKind.Plain, feature),
                coder,
                knots[0],
                knots[^1],
                knots.Length == 2 ? Math.Min(MostRiseOfOnePiece, rise) : rise
            );
        }

        for (int knot = 1; knots.Length > 2 && knot < knots.Length; knot++)
        {
            // As in a random walk, a piece rises by about the root of its width.
            double height = BendHeight * Math.Sqrt(Math.Min(1, knots[knot] - knots[knot - 1]) + LeastBendWidth);
            yield return Term.Ramp(new Family(TermKind.Bend, feature), coder, knots[knot - 1], knots[knot], height);
        }
    }
}
