namespace ChoquetML.Core.Auto.Learners;

/// <summary>A numeric label as a standard score, of itself or of its logarithm.</summary>
/// <param name="IsLogarithmic">Whether the score is that of log(label + shift).</param>
/// <param name="Shift">Makes the labels positive.</param>
/// <param name="Spread">The unit of the score.</param>
/// <param name="Top">The highest label. The way back from a logarithm stops there.</param>
internal sealed record LabelScale(bool IsLogarithmic, double Shift, double Mean, double Spread, double Top)
{
    private const double LeastSkew = 0.5;

    // A label this much smaller than the mean would have a logarithm far from all others.
    private const double NearZero = 0.01;
    private const double ShiftOfMean = 0.1;
    private const double LeastSpread = 1e-50;

    /// <summary>The smearing estimate (Duan, 1983), added to a logarithm, since exp(mean log) is below the mean.</summary>
    public double Smearing { get; init; }

    public static LabelScale Plain(Sample sample, double[] labels) => Fit(sample, labels, isLogarithmic: false, shift: 0);

    /// <summary>The logarithmic scales that are worth a try: none, unless the labels have a long upper tail.</summary>
    public static LabelScale[] Logarithmic(Sample sample, double[] labels)
    {
        var plain = Plain(sample, labels);
        double lowest = labels.Min();
        if (sample.Mean([.. plain.Scores(labels).Select(score => score * score * score)]) < LeastSkew)
        {
            return [];
        }

        double strong = lowest > NearZero * Math.Abs(plain.Mean) ? 0 : (ShiftOfMean * (plain.Mean - lowest)) - lowest;
        double mild = plain.Mean - lowest - lowest;
        double[] shifts = Array.FindAll([strong, mild], shift => lowest + shift > 0);
        return Array.ConvertAll(shifts, shift => Fit(sample, labels, isLogarithmic: true, shift));
    }

    public static LabelScale Read(ModelReader reader)
    {
        double Number() => reader.Number("label scale", -ModelReader.Largest);
        return new LabelScale(reader.Flag("label scale"), Number(), Number(), Number(), Number()) { Smearing = Number() };
    }

    public void Write(ModelWriter writer)
    {
        writer.Flag(IsLogarithmic);
        Array.ForEach([Shift, Mean, Spread, Top, Smearing], writer.Number);
    }

    public double[] Scores(double[] labels) =>
        Array.ConvertAll(labels, label => ((IsLogarithmic ? Math.Log(label + Shift) : label) - Mean) / Spread);

    public double LabelOf(double score) =>
        IsLogarithmic ? Math.Min(Top, Math.Exp((score * Spread) + Mean + Smearing) - Shift) : (score * Spread) + Mean;

    /// <summary>This scale, with the smearing by which some predicted scores give the labels' mean.</summary>
    public LabelScale Matching(Sample sample, double[] scores, double[] labels)
    {
        if (!IsLogarithmic)
        {
            return this;
        }

        double predicted = sample.Mean(Array.ConvertAll(scores, LabelOf)) + Shift;
        return predicted > 0 ? this with { Smearing = Smearing + Math.Log((sample.Mean(labels) + Shift) / predicted) } : this;
    }

    private static LabelScale Fit(Sample sample, double[] labels, bool isLogarithmic, double shift)
    {
        var unit = new LabelScale(isLogarithmic, shift, Mean: 0, Spread: 1, labels.Max());
        double[] values = unit.Scores(labels);
        double mean = sample.Mean(values);
        double spread = Math.Sqrt(sample.Mean(Array.ConvertAll(values, value => (value - mean) * (value - mean))));
        return unit with { Mean = mean, Spread = Math.Max(LeastSpread, spread) };
    }
}
