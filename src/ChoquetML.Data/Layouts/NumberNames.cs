using ChoquetML.Data.Formats;

namespace ChoquetML.Data.Layouts;

/// <summary>
/// The part of a <see cref="HeaderScore"/> that comes from numbers above numbers. Those that name columns come in order,
/// as years and wavelengths do, and are not of a kind with those below them.
/// </summary>
/// <param name="row">The row that may be a header.</param>
/// <param name="below">Some rows below it.</param>
internal sealed class NumberNames(RawRow row, List<RawRow> below)
{
    private const double Unordered = -3;
    private const double StartsASeries = -3;
    private const double Known = -1;
    private const double Plausible = -0.5;
    private const double Least = -2;
    private const double FarOutside = 1.5;
    private const double WholeAboveFractions = 1;
    private const double InSteps = 0.5;
    private const double YearsOrPositions = 1.75;
    private const double OnlyRowOfPositions = 5;

    private const int FewestTellingPositions = 3;
    private const int ManyValues = 5;
    private const int ReachOfFewValues = 10;
    private const int StepsToSeries = 2;
    private const int FirstYear = 1800;
    private const int LastYear = 2100;

    public static double NumberIn(string cell) =>
        Numbers.TryParse(cell, '.', out float value) || Numbers.TryParse(cell, ',', out value) ? value : double.NaN;

    /// <summary>The score of the columns in which the row has numbers.</summary>
    public double Score(int[] columns)
    {
        double[] NumbersOf(RawRow any) => Array.ConvertAll(columns, column => NumberIn(any[column]));

        double[] names = NumbersOf(row);
        if (names.Length > 1 && !RisesOrFalls(names))
        {
            return Unordered;
        }

        double[][] rows = [.. below.Select(NumbersOf)];
        double[][] values = [.. names.Select((_, i) => rows.Select(other => other[i]).Where(double.IsFinite).ToArray())];
        if (names.Zip(values).Any(column => Leads(column.First, column.Second)))
        {
            return StartsASeries;
        }

        double ofRun = OfRun(names, rows);
        if (ofRun > 0 && ArePositions(names) && names.Length >= FewestTellingPositions && !Array.Exists(rows, ArePositions))
        {
            return OnlyRowOfPositions;
        }

        return Math.Max(Least, names.Select((name, i) => OfNumber(columns[i], name, values[i], ofRun)).Sum());
    }

    private static bool IsYear(double number) => number is >= FirstYear and <= LastYear && double.IsInteger(number);

    // As pandas names the columns of a plain array.
    private static bool ArePositions(double[] numbers) =>
        numbers.Length > 1 && numbers.Index().All(number => number.Item == number.Index);

    private static bool HasFraction(string cell) => cell.AsSpan().ContainsAny('.', ',');

    private static bool RisesOrFalls(double[] numbers) =>
        numbers.Length > 1
        && Math.Abs(numbers.Zip(numbers.Skip(1)).Sum(pair => pair.Second.CompareTo(pair.First))) == numbers.Length - 1;

    private static bool HasEqualSteps(double[] numbers) =>
        RisesOrFalls(numbers) && numbers.Zip(numbers.Skip(1)).DistinctBy(pair => pair.Second - pair.First).Count() == 1;

    // As 0 does above 1, 2, 3.
    private static bool Leads(double number, double[] values) =>
        values.Length >= ManyValues
        && RisesOrFalls([number, .. values])
        && Math.Abs(values[0] - number) <= StepsToSeries * Math.Abs(values[1] - values[0]);

    // What each number gains from being one of a run, unless the rows below run that way too.
    private static double OfRun(double[] names, double[][] rows)
    {
        bool RunsAlike(double[] other) => HasEqualSteps(other) && other[1] - other[0] == names[1] - names[0];

        return rows.Count(RunsAlike) * 2 > rows.Length ? 0
            : ArePositions(names) || names.All(IsYear) ? YearsOrPositions
            : names.Length > 2 && HasEqualSteps(names) ? InSteps
            : 0;
    }

    private double OfNumber(int column, double name, double[] values, double ofRun)
    {
        if (values.Length == 0 || values.Contains(name))
        {
            return values.Length == 0 ? 0 : Known;
        }

        bool areMany = values.Length >= ManyValues;
        double reach = areMany ? values.Max() - values.Min() : ReachOfFewValues * values.Max(Math.Abs);
        bool isFar = name < values.Min() - reach || name > values.Max() + reach;
        bool isOnlyWhole =
            areMany
            && !HasFraction(row[column])
            && below.TrueForAll(other => !Numbers.IsNumber(other[column]) || HasFraction(other[column]));
        double signs = (isFar ? FarOutside : 0) + (isOnlyWhole ? WholeAboveFractions : 0);
        return signs > 0 || (ofRun > 0 && areMany && !values.All(IsYear)) ? signs + ofRun : Plausible;
    }
}
