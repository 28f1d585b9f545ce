namespace ChoquetML.Testing;

internal static class Near
{
    public static void Equal(double expected, double actual, double absolute = 1e-9, double relative = 0) =>
        Assert.True(
            Math.Abs(expected - actual) <= absolute + (relative * Math.Abs(expected)),
            $"Expected {expected:R}, but got {actual:R}."
        );

    public static void Equal(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double absolute = 1e-9,
        double relative = 0
    )
    {
        double[] left = [.. expected],
            right = [.. actual];
        Assert.Equal(left.Length, right.Length);
        for (int i = 0; i < left.Length; i++)
        {
            Equal(left[i], right[i], absolute, relative);
        }
    }

    public static void Equal(IEnumerable<float> expected, IEnumerable<float> actual, double absolute = 1e-6) =>
        Equal(expected.Select(value => (double)value), actual.Select(value => (double)value), absolute);
}
