namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>A decision tree of one test. The default one says 0.</summary>
/// <param name="Input">The input that is tested.</param>
/// <param name="Low">The least value that passes. A missing value counts as minus infinity.</param>
/// <param name="High">The greatest value that passes.</param>
/// <param name="Inside">What it says of a row that passes.</param>
/// <param name="Outside">What it says of any other.</param>
internal readonly record struct Stump(int Input, float Low, float High, double Inside, double Outside)
{
    public static float Ordered(float value) => float.IsNaN(value) ? float.NegativeInfinity : value;

    public static double Sum(Stump[] stumps, float[] inputs)
    {
        double sum = 0;
        foreach (var stump in stumps)
        {
            sum += stump.Of(inputs);
        }

        return sum;
    }

    public double Of(float[] inputs)
    {
        float value = Ordered(inputs[Input]);
        return value >= Low && value <= High ? Inside : Outside;
    }
}
