using MathNet.Numerics.Statistics;

namespace ChoquetML.Core.Anomalies;

/// <summary>An ensemble of two k-nearest-neighbour outlier scores: the larger of their standard scores.</summary>
/// <remarks>
/// One is the near distance, partly relative to that of the row's neighbours, as in the local outlier factor (Breunig et al., 2000).
/// The other is the wide distance plus that of the neighbours, so that odd rows cannot vouch for each other.
/// </remarks>
internal sealed class RemotenessScale
{
    // Keeps a ratio finite beside equal rows: a share of the mean near distance, and a least one in standard deviations.
    private const double Regularization = 0.1;
    private const double LeastDistance = 0.01;

    // Among a few categories nearly all rows have the same remoteness.
    private const double LeastSpread = 0.05;

    private readonly Remoteness[] _ofReference;
    private readonly double _regularization;
    private readonly Standardizer _near;
    private readonly Standardizer _wide;

    private RemotenessScale(Remoteness[] ofReference, Standardizer near, Standardizer wide)
    {
        _ofReference = ofReference;
        _regularization = (Regularization * ofReference.Average(each => each.Near)) + LeastDistance;
        _near = near;
        _wide = wide;
    }

    /// <param name="around">What <see cref="ReferenceRows.Around"/> says of each reference row, without itself.</param>
    public static RemotenessScale Fit((Remoteness Remoteness, List<int> Neighbors)[] around)
    {
        var raw = new RemotenessScale([.. around.Select(each => each.Remoteness)], default, default);
        var adjusted = Array.ConvertAll(around, raw.Adjusted);
        return new(
            raw._ofReference,
            Standardizer.Of([.. adjusted.Select(each => each.Near)]),
            Standardizer.Of([.. adjusted.Select(each => each.Wide)])
        );
    }

    public static RemotenessScale Read(ModelReader reader, int referenceRows)
    {
        double[] Distances() => reader.Array("remoteness", referenceRows, 0, ModelReader.Largest);
        Standardizer Next() => new(reader.Number("remoteness"), reader.Number("remoteness", LeastSpread));
        return new([.. Distances().Zip(Distances(), (near, wide) => new Remoteness(near, wide))], Next(), Next());
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(Array.ConvertAll(_ofReference, each => each.Near));
        writer.Array<double>(Array.ConvertAll(_ofReference, each => each.Wide));
        Array.ForEach([_near.Median, _near.Spread, _wide.Median, _wide.Spread], writer.Number);
    }

    public double Score((Remoteness Remoteness, List<int> Neighbors) around)
    {
        var (near, wide) = Adjusted(around);
        return Math.Max(_near.Score(near), _wide.Score(wide));
    }

    private Remoteness Adjusted((Remoteness Remoteness, List<int> Neighbors) around)
    {
        var (own, neighbors) = around;
        double Usual(Func<Remoteness, double> part) =>
            neighbors.Count == 0 ? 0 : neighbors.Average(place => part(_ofReference[place]));
        return new(own.Near / Math.Sqrt(Usual(each => each.Near) + _regularization), own.Wide + Usual(each => each.Wide));
    }

    private readonly record struct Standardizer(double Median, double Spread)
    {
        public static Standardizer Of(double[] values) =>
            new(values.Median(), Math.Max(LeastSpread, values.PopulationStandardDeviation()));

        public double Score(double value) => (value - Median) / Spread;
    }
}
