using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>
/// Interaction detection as in GA²M (Lou and others, 2013): score tests find the pairs that explain a fit's residuals.
/// Each feature has a few coarse factors, and a pair's terms are all the products of one's with the other's.
/// </summary>
internal sealed class InteractionSearch
{
    private const int MostFeatures = 24;
    private const int RampsOfNumber = 4;
    private const int MostCategories = 6;
    private const int PairsAtOnce = 6;
    private const int RowsAtOnce = 144;
    private const double ShareOfEffectInPath = 0.5;

    // The ramps leave out this share of the rows at each end.
    private const double Tail = 0.01;

    // The logarithm of how much likelier the residuals must be with a pair than without it.
    private const double LeastEvidence = 3;
    private const double MostEvidence = 600;
    private const double LeastCurvature = 0.1;

    private readonly PenalizedRegression _fit;
    private readonly Factor[] _factors;
    private readonly double[][] _columns;
    private readonly HashSet<(int, int)> _taken = [];

    public InteractionSearch(PenalizedRegression fit)
    {
        _fit = fit;
        var sample = fit.Design.Sample;
        var effects = fit.Model.Curves;
        var strongest = Enumerable
            .Range(0, sample.Features)
            .OrderByDescending(feature => effects[feature].SpreadAt(sample.Levels[feature]))
            .Take(MostFeatures);
        _factors = [.. strongest.SelectMany(feature => CurvesOf(sample, feature, effects[feature]), Centred)];
        _columns = [.. _factors.Select(factor => factor.Curve.At(sample.Levels[factor.Feature]))];
    }

    /// <summary>The terms of the most promising pairs that were not given before.</summary>
    public Term[] Next()
    {
        var (slopes, curvatures) = SumProducts();
        double LikelihoodRatio(int i, int j) =>
            Math.Exp(Math.Min(MostEvidence, slopes[i, j] * slopes[i, j] / (curvatures[i, j] + LeastCurvature) / 2));
        var pairs = Enumerable
            .Range(0, _factors.Length)
            .SelectMany(j => Enumerable.Range(0, j).Select(i => (First: i, Second: j)))
            .GroupBy(product => (_factors[product.First].Feature, _factors[product.Second].Feature))
            .Where(pair => pair.Key.Item1 != pair.Key.Item2 && !_taken.Contains(pair.Key))
            .Select(pair =>
                (Products: pair, Evidence: Math.Log(pair.Average(product => LikelihoodRatio(product.First, product.Second))))
            )
            .Where(pair => pair.Evidence > LeastEvidence)
            .OrderByDescending(pair => pair.Evidence)
            .Take(PairsAtOnce)
            .Select(pair => pair.Products)
            .ToArray();
        _taken.UnionWith(pairs.Select(pair => pair.Key));
        return [.. pairs.SelectMany(pair => pair).Select(product => TermOf(_factors[product.First], _factors[product.Second]))];
    }

    private static Term TermOf(Factor first, Factor second) =>
        new(new Family(TermKind.Joint, first.Feature, second.Feature), first.Curve, second);

    private static IEnumerable<Curve> CurvesOf(Sample sample, int feature, Curve effect)
    {
        double[] levels = sample.Levels[feature];
        if (sample.Coders[feature] is CategoryCoder category)
        {
            int count = category.Count == 2 ? 1 : Math.Min(category.Count, MostCategories);
            var spikes = Enumerable.Range(0, count).Select(level => Term.Spike(level, 1));
            var ofCommon = CommonCategories.Only(effect, levels).Standardized(levels).Map(value => value / 2);
            return category.Count > MostCategories ? spikes.Append(ofCommon) : spikes;
        }

        var number = (NumberCoder)sample.Coders[feature];
        var ramps = RampsAlong(Paths.Along([effect], number, levels, ShareOfEffectInPath), levels);
        return number.KnowsMissing ? ramps.Append(Curve.Missing) : ramps;
    }

    /// <summary>Ramps of equal length on the path, which are steep where the effect has a threshold.</summary>
    private static IEnumerable<Curve> RampsAlong(Curve path, double[] levels)
    {
        double[] sorted = path.At(levels);
        Array.Sort(sorted);
        int tail = (int)(Tail * sorted.Length);
        tail = sorted[tail] < sorted[^(tail + 1)] ? tail : 0;
        double low = sorted[tail];
        double length = sorted[^(tail + 1)] - low;
        int count = length > 0 ? Math.Min(RampsOfNumber, path.Knots.Length - 1) : 0;
        return Enumerable
            .Range(0, count)
            .Select(ramp => path.Map(place => Math.Clamp(((place - low) / length * count) - ramp, 0, 1)));
    }

    /// <summary>Centring by the curvatures makes a product nearly orthogonal to the main effects.</summary>
    private Factor Centred(int feature, Curve curve)
    {
        double weight = _fit.Curvatures.Sum();
        double mean = weight > 0 ? Vectors.Dot(curve.At(_fit.Design.Sample.Levels[feature]), _fit.Curvatures) / weight : 0;
        return new Factor(feature, curve.Map(value => value - mean));
    }

    /// <summary>The loss's slope and curvature along the product of each two factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (StripMatrix Scores, StripMatrix Curvatures) SumProducts()
    {
        int count = _factors.Length;
        StripMatrix slopes = new(Padded(count), count),
            curvatures = new(Padded(count), count);
        StripMatrix values = new(RowsAtOnce, count),
            sloped = new(RowsAtOnce, count),
            squares = new(RowsAtOnce, count),
            curved = new(RowsAtOnce, count);
        for (int start = 0; start < _fit.Scores.Length; start += RowsAtOnce)
        {
            int rows = Math.Min(RowsAtOnce, _fit.Scores.Length - start);
            for (int row = 0; row < rows; row++)
            {
                // Mixing in the squared slope keeps a few badly fitted rows from passing for evidence.
                double slope = _fit.Scores[start + row];
                double curvature = (_fit.Curvatures[start + row] + (slope * slope)) / 2;
                for (int factor = 0; factor < count; factor++)
                {
                    double value = _columns[factor][start + row];
                    values[row, factor] = value;
                    sloped[row, factor] = slope * value;
                    squares[row, factor] = value * value;
                    curved[row, factor] = curvature * value * value;
                }
            }

            slopes.AddUpperProduct(values, sloped, rows);
            curvatures.AddUpperProduct(squares, curved, rows);
        }

        return (slopes, curvatures);
    }
}
