using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>
/// The design matrix: the centred value of each term at each row. Column 0 is the constant, so term t is column t + 1.
/// </summary>
internal sealed class DesignMatrix
{
    private const int RowsAtOnce = 64;

    private readonly double[] _means;

    /// <param name="earlier">A design whose terms come first.</param>
    public DesignMatrix(Sample sample, Term[] terms, DesignMatrix? earlier = null)
    {
        Sample = sample;
        Terms = [.. earlier?.Terms ?? [], .. terms];
        Rows = new RowMatrix<double>(sample.Count, Padded(Columns));
        _means = new double[Rows.Columns];
        Fill(first: Terms.Length - terms.Length);
        if (earlier is not null)
        {
            CopyColumns(earlier);
        }

        var families = Array.ConvertAll(Terms, term => term.Family);
        Families = Grouping.OfEqual(families.Length, term => families[term].GetHashCode(), (x, y) => families[x] == families[y]);
    }

    public Sample Sample { get; }

    public Term[] Terms { get; }

    public RowMatrix<double> Rows { get; }

    public Grouping Families { get; }

    public int Columns => Terms.Length + 1;

    public TermKind KindOf(int family) => Terms[Families.First(family)].Family.Kind;

    /// <summary>The effect that these coefficients give, with the terms of each feature summed into one curve.</summary>
    public AdditiveModel ModelOf(double[] coefficients)
    {
        var curves = new Curve[Sample.Features];
        Array.Fill(curves, Curve.Zero);
        var all = Enumerable.Range(0, Terms.Length);
        foreach (var own in all.Where(term => Terms[term].Partner is null).GroupBy(term => Terms[term].Feature))
        {
            double[] knots = [.. own.SelectMany(term => Terms[term].Curve.Knots).Distinct().Order()];
            curves[own.Key] = Curve.Of(knots, level =>
                own.Sum(term => coefficients[term + 1] * (Terms[term].Curve.At(level) - _means[term + 1]))
            );
        }

        int[] joint = [.. all.Where(term => Terms[term].Partner is not null)];
        double constant = coefficients[0] - joint.Sum(term => coefficients[term + 1] * _means[term + 1]);
        ProductTerm ProductOf(int term) =>
            new(new Factor(Terms[term].Feature, Terms[term].Curve), Terms[term].Partner!, coefficients[term + 1]);
        return new AdditiveModel(constant, curves, Array.ConvertAll(joint, ProductOf));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int first)
    {
        double total = Sample.Weights.Sum();

        // Many products share a few factors.
        var factors = new Memo<Factor, double[]>(factor => factor.Curve.At(Sample.Levels[factor.Feature]));
        var products = Array.ConvertAll(Terms[first..], term =>
            term.Partner is null ? default : (factors[new(term.Feature, term.Curve)], factors[term.Partner])
        );
        for (int start = 0; start < Rows.Rows; start += RowsAtOnce)
        {
            FillRows(first, products, start, Math.Min(Rows.Rows, start + RowsAtOnce));
        }

        for (int row = 0; row < Rows.Rows; row++)
        {
            Best.AddScaled(_means, Sample.Weights[row] / total, Rows[row]);
            Rows[row, 0] = 1;
        }

        for (int row = 0; row < Rows.Rows; row++)
        {
            Best.AddScaled(Rows[row], -1, _means);
        }
    }

    /// <summary>Term by term, so that one curve stays at hand for many rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(int firstTerm, (double[]? First, double[]? Second)[] products, int start, int end)
    {
        for (int term = firstTerm; term < Terms.Length; term++)
        {
            var (family, curve, _) = Terms[term];
            var (first, second) = products[term - firstTerm];
            double[] levels = Sample.Levels[family.Feature];
            for (int row = start; row < end; row++)
            {
                Rows[row, term + 1] = first is null ? curve.At(levels[row]) : first[row] * second![row];
            }
        }
    }

    private void CopyColumns(DesignMatrix earlier)
    {
        earlier._means.AsSpan(0, earlier.Columns).CopyTo(_means);
        for (int row = 0; row < Rows.Rows; row++)
        {
            earlier.Rows[row][..earlier.Columns].CopyTo(Rows[row]);
        }
    }
}

/// <summary>Families of one kind are expected to be about equally strong.</summary>
internal enum TermKind
{
    /// <summary>A straight line, a category or being missing.</summary>
    Plain,

    /// <summary>A ramp between two knots, which bends the line.</summary>
    Bend,

    /// <summary>A product of two features' curves.</summary>
    Joint,
}

/// <summary>Terms whose coefficients share one prior variance.</summary>
/// <param name="Tag">Tells a feature's families of one kind apart.</param>
internal readonly record struct Family(TermKind Kind, int Feature, int Tag = 0);

/// <summary>One building block of an effect: a curve of its family's feature, perhaps times a curve of another.</summary>
internal sealed record Term(Family Family, Curve Curve, Factor? Partner = null)
{
    public int Feature => Family.Feature;

    public static Term Ramp(Family family, NumberCoder coder, double from, double to, double height)
    {
        var ramp = new Curve([from, to], [0, height], 0);
        return new Term(family, ramp with { Unknown = ramp.At(coder.MedianLevel) });
    }

    /// <summary>A curve that has the given height at one category, and is 0 at the others.</summary>
    public static Curve Spike(int level, double height) => new([level - 1, level, level + 1], [0, height, 0], 0);
}
