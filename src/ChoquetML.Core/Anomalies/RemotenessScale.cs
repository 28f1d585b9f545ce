namespace ChoquetML.Core.Anomalies;

/// <summary>An ensemble of two k-nearest-neighbour outlier scores: the larger of their standard scores.</summary>
/// <remarks>
/// One is the near distance, partly relative to that of the row's neighbours, as in the local outlier factor (Breunig et al., 2000).
/// The other is the wide distance plus that of the neighbours, so that odd rows cannot vouch for each other.
/// </remarks>
internal sealed record RemotenessScale(Remoteness[] OfReference, Standardizer Near, Standardizer Wide)
{
    // Keeps a ratio finite beside equal rows: a share of the mean near distance, and a least one in standard deviations.
    private const double Regularization = 0.1;
    private const double LeastDistance = 0.01;

    private readonly double _regularization = (Regularization * OfReference.Average(each => each.Near)) + LeastDistance;

    /// <param name="around">What <see cref="ReferenceRows.Around"/> says of each reference row, without itself.</param>
    public static RemotenessScale Fit(Surroundings[] around)
    {
        var raw = new RemotenessScale([.. around.Select(each => each.Remoteness)], default, default);
        var adjusted = Array.ConvertAll(around, raw.Adjusted);
        Standardizer Of(Func<Remoteness, double> part) => Standardizer.Of([.. adjusted.Select(part)]);
        return raw with { Near = Of(each => each.Near), Wide = Of(each => each.Wide) };
    }

    public static RemotenessScale Read(ModelReader reader, int referenceRows)
    {
        double[] Distances() => reader.Array("remoteness", referenceRows, 0, ModelReader.Largest);
        Standardizer Next() => new(reader.Number("remoteness"), reader.Number("remoteness", Standardizer.LeastSpread));
        return new([.. Distances().Zip(Distances(), (near, wide) => new Remoteness(near, wide))], Next(), Next());
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(Array.ConvertAll(OfReference, each => each.Near));
        writer.Array<double>(Array.ConvertAll(OfReference, each => each.Wide));
        Array.ForEach([Near.Median, Near.Spread, Wide.Median, Wide.Spread], writer.Number);
    }

    public double Score(Surroundings around)
    {
        var (near, wide) = Adjusted(around);
        return Math.Max(Near.Score(near), Wide.Score(wide));
    }

    private Remoteness Adjusted(Surroundings around)
    {
        var (own, neighbors) = around;
        double Usual(Func<Remoteness, double> part) =>
            neighbors.Count == 0 ? 0 : neighbors.Average(place => part(OfReference[place]));
        return new(own.Near / Math.Sqrt(Usual(each => each.Near) + _regularization), own.Wide + Usual(each => each.Wide));
    }
}

/// <summary>Turns a value into a standard score about the median.</summary>
internal readonly record struct Standardizer(double Median, double Spread)
{
    // Among a few categories nearly all rows have the same remoteness.
    public const double LeastSpread = 0.05;

    public static Standardizer Of(double[] values) =>
        new(values.Median(), Math.Max(LeastSpread, values.PopulationStandardDeviation()));

    public double Score(double value) => (value - Median) / Spread;
}
