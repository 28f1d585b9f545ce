namespace ChoquetML.Core.Common.Primitives;

/// <summary>Sentinel values: numbers such as -999 that surveys and instruments write where they have no value.</summary>
internal static class MissingCodes
{
    // A code lies further from the other values than twice their range.
    private const double RangesAway = 2;

    // Among numbers that are never negative, a code of this size needs no gap.
    private const double PlainlyNegative = -99;
    private const int FewestLevels = 5;
    private const int LevelsToJudge = 50;
    private const double ShareOfPricePoints = 0.4;
    private const double FirstBlurredFloat = 1 << 24;

    private static readonly double[] Positive =
    [
        .. Enumerable.Range(2, 9).Select(digits => Math.Pow(10, digits) - 1),
        .. new[] { 99.9, 99.99, 999.9, 999.99, 9999.9, 9999.99, 99999.9, 888, 8888, 88888, 7777, 77777, 998, 9998, 99998 },
    ];

    private static readonly double[] All =
    [
        .. Positive
            .SelectMany(code => new[] { code, -code })
            .Concat([-9, -88, -98, -777, -999.25, short.MinValue, int.MinValue])
            .Order(),
    ];

    // Readers that keep floats give 99.9 as the float nearest to it.
    private static readonly Dictionary<double, double> BySpelling = All.SelectMany(SpellingsOf, (code, value) => (value, code))
        .ToDictionary();

    /// <summary>The code that a value is written like, or NaN.</summary>
    public static double CodeOf(double value) =>
        Math.Abs(value) >= 9 && BySpelling.TryGetValue(value, out double code) ? code : double.NaN;

    /// <summary>A code, and the float nearest to it if that stands for no other number.</summary>
    public static IEnumerable<double> SpellingsOf(double code) =>
        new[] { code, Math.Abs(code) < FirstBlurredFloat ? (float)code : code }.Distinct();

    /// <summary>The codes that lie far outside some values, in ascending order, whether or not they are among them.</summary>
    public static double[] OutsideOf(ReadOnlySpan<double> values)
    {
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (double value in values)
        {
            if ((value < least || value > greatest) && double.IsNaN(CodeOf(value)))
            {
                least = Math.Min(least, value);
                greatest = Math.Max(greatest, value);
            }
        }

        bool takesNines = MayHavePositiveCodes(values);
        bool IsFar(double code) =>
            Math.Max(least - code, code - greatest) > RangesAway * (greatest - least) || (least >= 0 && code <= PlainlyNegative);
        return greatest > least ? Array.FindAll(All, code => IsFar(code) && (code < 0 || takesNines)) : [];
    }

    // Beside 19 and 49, or beside a few levels, 99 is as likely one more price.
    private static bool MayHavePositiveCodes(ReadOnlySpan<double> values)
    {
        var levels = new HashSet<float>();
        for (int row = 0; row < values.Length && levels.Count < LevelsToJudge; row++)
        {
            if (double.IsFinite(values[row]) && double.IsNaN(CodeOf(values[row])))
            {
                levels.Add((float)values[row]);
            }
        }

        return levels.Count >= FewestLevels
            && levels.Count(level => Text.Of($"{level}").EndsWith('9')) < ShareOfPricePoints * levels.Count;
    }
}
