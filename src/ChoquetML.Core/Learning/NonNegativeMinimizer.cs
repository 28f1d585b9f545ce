namespace ChoquetML;

/// <summary>
/// Minimises a smooth function of non-negative variables by projected gradient steps with Barzilai-Borwein lengths.
/// MathNet's bounded minimiser keeps a dense matrix of all pairs of variables, which is too much for thousands of features.
/// </summary>
internal static class NonNegativeMinimizer
{
    public const int MostSteps = 60;

    private const double Stalled = 1e-5;

    public static double[] Minimize(
        Func<double[], (double Value, double[] Gradient)> function,
        double[] start,
        Action<int> onStep
    )
    {
        double[] point = start;
        var (value, gradient) = function(point);
        double length = 1 / Math.Max(gradient.Max(Math.Abs), 1e-12);
        for (int step = 0, stalls = 0; step < MostSteps && stalls < 2; step++)
        {
            onStep(step);
            double[] next = [.. point.Zip(gradient, (x, slope) => Math.Max(0, x - (length * slope)))];
            double[] move = [.. next.Zip(point, (after, before) => after - before)];
            var (nextValue, nextGradient) = function(next);
            double promised = Vectors.Dot(gradient, move);
            if (!(nextValue <= value + (1e-4 * promised)))
            {
                length /= 4;
                continue;
            }

            double curvature = Vectors.Dot(nextGradient, move) - promised;
            length = curvature > 0 ? Vectors.Dot(move, move) / curvature : 4 * length;
            stalls = value - nextValue <= Stalled * Math.Max(1, Math.Abs(value)) ? stalls + 1 : 0;
            (point, value, gradient) = (next, nextValue, nextGradient);
        }

        return point;
    }
}
