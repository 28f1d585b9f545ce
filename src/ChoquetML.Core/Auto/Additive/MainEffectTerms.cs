namespace ChoquetML.Core.Auto.Additive;

/// <summary>The basis of the main effects: a linear spline for each number, and an indicator for each category.</summary>
/// <remarks>The heights put all terms on about one scale, so that the same prior variance suits them at first.</remarks>
internal static class MainEffectTerms
{
    /// <summary>A fit costs the square of its terms for each row, and their cube.</summary>
    public const int MostTerms = 2400;

    private const int MostPieces = 24;
    private const int PiecesInAll = 480;
    private const int FewestPieces = 3;
    private const int MostCategories = 64;
    private const int CategoriesInAll = 800;
    private const double CategoryHeight = 0.7;
    private const double LineSlope = 0.5;
    private const double BendHeight = 0.5;

    // Each class has a fit of its own, so more classes than this get fewer pieces each.
    private const int OutputsWithAllPieces = 24;

    // A rare 0/1 feature spans many standard deviations, which must not widen its prior.
    private const double MostRiseOfOnePiece = 1;

    // Even a very short piece may rise a little.
    private const double LeastBendWidth = 0.05;

    public static Term[] Of(Sample sample, int[] features, int outputs, Execution execution)
    {
        int numbers = features.Count(feature => sample.Coders[feature] is NumberCoder);
        int piecesInAll = PiecesInAll * OutputsWithAllPieces / Math.Max(OutputsWithAllPieces, outputs);
        int pieces = Math.Min(MostPieces, piecesInAll / Math.Max(1, numbers));
        int limit = CategoryLimit(sample);
        var terms = new Term[features.Length][];
        Term[] TermsOf(int feature) =>
            sample.Coders[feature] switch
            {
                NumberCoder number => [.. OfNumber(feature, number, sample.Levels[feature], pieces < FewestPieces ? 1 : pieces)],
                CategoryCoder category when category.Count <= limit => OfCategory(feature, category),
                _ => [],
            };
        execution.For(features.Length, place => terms[place] = TermsOf(features[place]));
        return [.. terms.SelectMany(own => own)];
    }

    /// <summary>The features that have too many categories for a term each, and get random effects instead.</summary>
    public static int[] LargeCategories(Sample sample)
    {
        int limit = CategoryLimit(sample);
        return Array.FindAll(Sorting.Identity(sample.Features), feature =>
            sample.Coders[feature] is CategoryCoder coder && coder.Count > limit
        );
    }

    private static int CategoryLimit(Sample sample)
    {
        int[] counts = [.. sample.Coders.OfType<CategoryCoder>().Select(coder => coder.Count)];
        int tooMany = Sorting.FirstWhere(MostCategories + 1, limit =>
            counts.Where(count => count <= limit).Sum() > CategoriesInAll
        );
        return Math.Max(2, tooMany - 1);
    }

    private static Term[] OfCategory(int feature, CategoryCoder coder)
    {
        var family = new Family(TermKind.Plain, feature);
        return coder.Count == 2
            ? [new Term(family, new Curve([0, 1], [0, 1], Unknown: 0.5))]
            : [.. Enumerable.Range(0, coder.Count).Select(level => new Term(family, Term.Spike(level, CategoryHeight)))];
    }

    private static IEnumerable<Term> OfNumber(int feature, NumberCoder coder, double[] levels, int pieces)
    {
        double[] knots = Paths.Knots(levels, pieces);
        if (coder.KnowsMissing)
        {
            yield return new Term(new Family(TermKind.Plain, feature, Tag: 1), Curve.Missing);
        }

        if (knots.Length > 1)
        {
            double rise = LineSlope * (knots[^1] - knots[0]);
            double height = knots.Length == 2 ? Math.Min(MostRiseOfOnePiece, rise) : rise;
            yield return Term.Ramp(new Family(TermKind.Plain, feature), coder, knots[0], knots[^1], height);
        }

        for (int knot = 1; knots.Length > 2 && knot < knots.Length; knot++)
        {
            // As in a random walk, a piece rises by about the root of its width.
            double height = BendHeight * Math.Sqrt(Math.Min(1, knots[knot] - knots[knot - 1]) + LeastBendWidth);
            yield return Term.Ramp(new Family(TermKind.Bend, feature), coder, knots[knot - 1], knots[knot], height);
        }
    }
}
