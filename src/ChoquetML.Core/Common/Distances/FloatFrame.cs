namespace ChoquetML.Core.Common.Distances;

/// <summary>
/// Maps points to the float coordinates that the vector code works in. Centring on the median keeps the precision where
/// the rows are, and one common unit keeps huge and tiny values in range.
/// </summary>
internal sealed class FloatFrame
{
    private const int LargestExponent = 30;

    // Past this a squared gap would overflow.
    private const double FarthestQuery = 1e15;

    private readonly int[] _features;
    private readonly double[] _scales;
    private readonly double[] _centres;
    private readonly double[]?[] _categories;

    public FloatFrame(RowMatrix<double> points, GapRule rule, int[] features, double? unit = null)
    {
        _features = features;
        _scales = [.. features.Select(feature => rule.Scales[feature])];
        _centres = new double[features.Length];
        _categories = new double[]?[features.Length];
        double radius = 0;
        double[] column = new double[points.Rows];
        for (int i = 0; i < features.Length; i++)
        {
            points.Column(features[i], column);
            if (rule.Categorical[features[i]])
            {
                _categories[i] = [.. column.Distinct().Order()];
                radius = Math.Max(radius, 1);
                continue;
            }

            _centres[i] = ArrayStatistics.MedianInplace(column);
            radius = Math.Max(radius, Math.Max(column.Max() - _centres[i], _centres[i] - column.Min()) * _scales[i]);
        }

        int exponent = radius > 0 ? Math.ILogB(radius) : 0;
        Unit = unit ?? Math.ScaleB(1, Math.Clamp(exponent, -LargestExponent, LargestExponent) - exponent);
        Caps = [.. _categories.Select(categories => categories is null ? float.PositiveInfinity : (float)Unit)];
    }

    /// <summary>The coordinate difference that stands for a gap of 1: a power of two.</summary>
    public double Unit { get; }

    /// <summary>The largest gap of each coordinate; see <see cref="Lanes.Gap"/>.</summary>
    public float[] Caps { get; }

    public RowMatrix<float> Map(RowMatrix<double> points)
    {
        var coordinates = new RowMatrix<float>(points.Rows, _features.Length);
        for (int row = 0; row < points.Rows; row++)
        {
            Map(points[row], coordinates[row]);
        }

        return coordinates;
    }

    /// <returns>
    /// The largest size of a numeric coordinate, which bounds the rounding; infinite if a coordinate did not fit.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Map(ReadOnlySpan<double> point, Span<float> coordinates)
    {
        double largest = 0;
        for (int i = 0; i < _features.Length; i++)
        {
            double value = point[_features[i]];
            if (_categories[i] is { } categories)
            {
                coordinates[i] = (float)(Math.Max(-1, Array.BinarySearch(categories, value)) * Unit * Math.Sign(_scales[i]));
                continue;
            }

            // Adding 0 turns -0 into 0, so that equal coordinates have equal bits.
            double coordinate = ((value - _centres[i]) * _scales[i] * Unit) + 0.0;
            double size = Math.Abs(coordinate);
            coordinates[i] = (float)(size <= FarthestQuery ? coordinate : Math.CopySign(FarthestQuery, coordinate));
            largest = size > largest ? size : largest;
        }

        return largest <= FarthestQuery ? largest : double.PositiveInfinity;
    }
}
