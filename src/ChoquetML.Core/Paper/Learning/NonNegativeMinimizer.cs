using System.Numerics.Tensors;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>
/// Minimises a smooth function of non-negative variables by projected gradient steps with Barzilai-Borwein lengths.
/// MathNet's bounded minimiser keeps a dense matrix of all pairs of variables, which is too much for thousands of features.
/// </summary>
internal static class NonNegativeMinimizer
{
    public const int MostSteps = 60;

    private const double Stalled = 1e-5;
    private const int MostStalls = 2;
    private const double FlattestSlope = 1e-12;
    private const double LengthFactor = 4;

    // Armijo's rule: a step must bring this share of the fall that the gradient promises.
    private const double LeastGain = 1e-4;

    public static double[] Minimize(
        Func<double[], (double Value, double[] Gradient)> function,
        double[] start,
        Action<int> onStep
    )
    {
        double[] point = start;
        var (value, gradient) = function(point);
        double length = 1 / Math.Max(gradient.Max(Math.Abs), FlattestSlope);
        for (int step = 0, stalls = 0; step < MostSteps && stalls < MostStalls; step++)
        {
            onStep(step);
            double[] next = [.. point.Zip(gradient, (x, slope) => Math.Max(0, x - (length * slope)))];
            double[] move = new double[point.Length];
            TensorPrimitives.Subtract(next, point, move);
            var (nextValue, nextGradient) = function(next);
            double promised = Vectors.Dot(gradient, move);
            if (!(nextValue <= value + (LeastGain * promised)))
            {
                length /= LengthFactor;
                continue;
            }

            double curvature = Vectors.Dot(nextGradient, move) - promised;
            length = curvature > 0 ? Vectors.Dot(move, move) / curvature : LengthFactor * length;
            stalls = value - nextValue <= Stalled * Math.Max(1, Math.Abs(value)) ? stalls + 1 : 0;
            point = next;
            value = nextValue;
            gradient = nextGradient;
        }

        return point;
    }
}
