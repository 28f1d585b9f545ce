namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>How often what was given a probability came true, in bins of equal width.</summary>
internal sealed class Calibration
{
    private const int BinCount = 10;
    private const int EnoughRows = 30;

    private readonly CalibrationBin[] _bins = new CalibrationBin[BinCount];

    public void Add(double probability, bool cameTrue)
    {
        int place = Math.Clamp((int)(probability * BinCount), 0, BinCount - 1);
        _bins[place] = _bins[place].Join(new CalibrationBin(1, probability, cameTrue ? 1 : 0));
    }

    /// <summary>The bins from the least probable. One of few rows would show only noise, so it joins its nearer neighbour.</summary>
    public List<CalibrationBin> Bins()
    {
        var kept = _bins.Where(bin => bin.Rows > 0).ToList();
        int leastRows = Math.Min(EnoughRows, kept.Sum(bin => bin.Rows) / (2 * BinCount));
        while (kept.Exists(bin => bin.Rows < leastRows))
        {
            var thinnest = kept.MinBy(bin => bin.Rows);
            kept.Remove(thinnest);
            int nearest = kept.Index().MinBy(each => Math.Abs(each.Item.Probability - thinnest.Probability)).Index;
            kept[nearest] = kept[nearest].Join(thinnest);
        }

        return kept;
    }
}

/// <summary>Some rows, the sum of the probabilities that they were given, and for how many of them it came true.</summary>
internal readonly record struct CalibrationBin(int Rows, double ProbabilitySum, int Hits)
{
    private const double NormalQuantile = 1.96;

    public double Probability => ProbabilitySum / Rows;

    public double Share => Hits / (double)Rows;

    public CalibrationBin Join(CalibrationBin other) =>
        new(Rows + other.Rows, ProbabilitySum + other.ProbabilitySum, Hits + other.Hits);

    /// <summary>Wilson's 95% interval for the share, which stays sensible for few rows and for shares of 0 and 1.</summary>
    public (double Low, double High) Interval()
    {
        double pull = NormalQuantile * NormalQuantile / Rows;
        double centre = (Share + (pull / 2)) / (1 + pull);
        double reach = Math.Sqrt((pull * Share * (1 - Share)) + (pull * pull / 4)) / (1 + pull);
        return (centre - reach, centre + reach);
    }
}
