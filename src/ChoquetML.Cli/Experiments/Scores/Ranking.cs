namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>How well a class's probability puts its rows, the positives, above the others.</summary>
internal sealed class Ranking
{
    /// <summary>The area of an answer that is the same for every row, so that every pair ties.</summary>
    public const double AreaOfChance = 0.5;

    private readonly List<(float Probability, bool IsPositive)> _rows = [];

    public int Positives { get; private set; }

    public int Negatives => _rows.Count - Positives;

    /// <summary>The average precision of an answer that is the same for every row. NaN without positives.</summary>
    public double PrecisionOfChance => Positives == 0 ? double.NaN : Positives / (double)_rows.Count;

    /// <summary>The standard deviation of the area if the order is random, as in the Mann-Whitney test.</summary>
    public double AreaDeviationOfChance => Math.Sqrt((_rows.Count + 1) / (12.0 * Positives * Negatives));

    public void Add(float probability, bool isPositive)
    {
        _rows.Add((probability, isPositive));
        Positives += isPositive ? 1 : 0;
    }

    /// <summary>The corners of the ROC curve from (0, 0) to (1, 1), or none if one side has no rows.</summary>
    public List<RocPoint> Curve() => Positives == 0 || Negatives == 0 ? [] : Steps().ConvertAll(PointOf);

    /// <summary>
    /// The area under the curve: the share of pairs in which the positive row scores higher, a tie counting half. NaN without pairs.
    /// </summary>
    public double Area()
    {
        var curve = Curve();
        static double Trapezoid(RocPoint from, RocPoint to) =>
            (to.FalsePositiveRate - from.FalsePositiveRate) * (from.TruePositiveRate + to.TruePositiveRate) / 2;
        return curve.Count == 0 ? double.NaN : curve.Zip(curve.Skip(1), Trapezoid).Sum();
    }

    /// <summary>Each step's precision times the recall that it adds, as scikit-learn has it. NaN without positives.</summary>
    public double AveragePrecision()
    {
        var steps = Steps();
        return steps.Zip(steps.Skip(1), (before, step) => (step.Found - before.Found) * (double)step.Found / step.Flagged).Sum()
            / Positives;
    }

    /// <summary>What flagging the rows above a threshold gives. They are compared as floats, as a saved model compares them.</summary>
    public OperatingPoint At(double threshold)
    {
        var flagged = _rows.Where(row => row.Probability > (float)threshold).ToList();
        return new(threshold, flagged.Count, flagged.Count(row => row.IsPositive), Positives);
    }

    private RocPoint PointOf((int Flagged, int Found) step) =>
        new((step.Flagged - step.Found) / (double)Negatives, step.Found / (double)Positives);

    /// <summary>The rows flagged and the positives found as the threshold falls. Rows of equal probability make one step.</summary>
    private List<(int Flagged, int Found)> Steps()
    {
        _rows.Sort((first, second) => second.Probability.CompareTo(first.Probability));
        List<(int, int)> steps = [(0, 0)];
        int found = 0;
        for (int taken = 1; taken <= _rows.Count; taken++)
        {
            var last = _rows[taken - 1];
            found += last.IsPositive ? 1 : 0;
            if (taken == _rows.Count || _rows[taken].Probability != last.Probability)
            {
                steps.Add((taken, found));
            }
        }

        return steps;
    }
}

internal readonly record struct RocPoint(double FalsePositiveRate, double TruePositiveRate);

/// <summary>How many rows a threshold flags, and how many of the positives are among them. Over repeats, the counts are means.</summary>
internal sealed record OperatingPoint(double Threshold, double Flagged, double Found, double Positives)
{
    /// <summary>NaN if no row is flagged.</summary>
    public double Precision => Found / Flagged;

    public double Recall => Found / Positives;

    public double F1 => 2 * Found / (Flagged + Positives);
}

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
