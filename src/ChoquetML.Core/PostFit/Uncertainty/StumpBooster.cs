namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Gradient boosting of stumps (Friedman, 2001) for the logarithm of the scale of a Laplace variable, on binned inputs.
/// </summary>
internal sealed class StumpBooster
{
    public const int Rounds = 120;

    private const double LearningRate = 0.15;
    private const int MostBins = 64;
    private const int FewestRowsOfLeaf = 20;

    // On a wide table only the inputs with the best first splits go on.
    private const int MostInputs = 24;

    // Beyond this many scales a size counts by its logarithm, so that a few wild labels cannot steer the fit.
    private const double RobustLimit = 5;

    private readonly float[][] _inputs;
    private readonly double[] _sizes;
    private readonly BinnedInput[] _binned;

    /// <param name="categorical">Whether each of the first inputs holds category codes.</param>
    /// <param name="sizes">Each row's absolute value.</param>
    public StumpBooster(float[][] inputs, bool[] categorical, double[] sizes)
    {
        double mean = sizes.DefaultIfEmpty().Average();
        _inputs = inputs;
        _sizes = Array.ConvertAll(sizes, size => mean > 0 ? size / mean : 1);
        _binned = [.. (inputs.FirstOrDefault() ?? []).Select((_, input) => Bin(input, categorical.ElementAtOrDefault(input)))];
    }

    /// <summary>A stump for each round, and the loss of the held-out rows before the first and after each.</summary>
    public (Stump[] Stumps, double[] HeldOutLosses) Fit(Func<int, bool> isHeldOut)
    {
        var rowsBy = Enumerable.Range(0, _sizes.Length).ToLookup(isHeldOut);
        int[] fitted = [.. rowsBy[false]];
        double[] logScales = new double[_sizes.Length];
        double RatioOf(int row) => _sizes[row] * Math.Exp(-logScales[row]);
        double[] Gradients() => Array.ConvertAll(fitted, row => Math.Min(RatioOf(row), RobustLimit) - 1);
        double HeldOutLoss() => rowsBy[true].Sum(row => logScales[row] + RobustLoss(RatioOf(row)));

        double[] first = Gradients();
        BinnedInput[] kept = [.. _binned.OrderByDescending(input => BestSplit(input, fitted, first).Gain).Take(MostInputs)];
        var stumps = new Stump[Rounds];
        List<double> losses = [HeldOutLoss()];
        for (int round = 0; round < Rounds; round++)
        {
            double[] gradients = Gradients();
            stumps[round] = kept.Select(input => BestSplit(input, fitted, gradients))
                .DefaultIfEmpty()
                .MaxBy(split => split.Gain)
                .Stump;
            for (int row = 0; row < logScales.Length; row++)
            {
                logScales[row] += stumps[round].Of(_inputs[row]);
            }

            losses.Add(HeldOutLoss());
        }

        return (stumps, [.. losses]);
    }

    private static double RobustLoss(double ratio) =>
        ratio <= RobustLimit ? ratio : RobustLimit * (1 + Math.Log(ratio / RobustLimit));

    /// <summary>A number is cut at a threshold, and a category is set against all others.</summary>
    private static (double Gain, Stump Stump) BestSplit(BinnedInput input, int[] rows, double[] gradients)
    {
        Span<double> sums = stackalloc double[MostBins + 1];
        Span<int> counts = stackalloc int[MostBins + 1];
        double total = 0;
        for (int place = 0; place < rows.Length; place++)
        {
            int bin = input.BinOf[rows[place]];
            sums[bin] += gradients[place];
            counts[bin]++;
            total += gradients[place];
        }

        (double Gain, Stump Stump) best = default;
        double sum = 0;
        int count = 0;
        for (int bin = 0; bin < input.Highs.Length; bin++)
        {
            sum = sums[bin] + (input.IsCategorical ? 0 : sum);
            count = counts[bin] + (input.IsCategorical ? 0 : count);
            int others = rows.Length - count;
            if (Math.Min(count, others) < FewestRowsOfLeaf)
            {
                continue;
            }

            double inside = sum / count;
            double outside = (total - sum) / others;
            double gain = (inside * inside * count) + (outside * outside * others);
            if (gain > best.Gain)
            {
                float low = input.IsCategorical ? input.Highs[bin] : float.NegativeInfinity;
                best = (gain, new Stump(input.Input, low, input.Highs[bin], LearningRate * inside, LearningRate * outside));
            }
        }

        return best;
    }

    /// <summary>Numbers are binned at their quantiles, and the commonest categories have a bin each. One more holds the rest.</summary>
    private BinnedInput Bin(int input, bool isCategorical)
    {
        float[] values = Array.ConvertAll(_inputs, row => Stump.Ordered(row[input]));
        float[] sorted = [.. values.Order()];
        var highs = isCategorical
            ? sorted.GroupBy(code => code).OrderByDescending(rows => rows.Count()).Take(MostBins).Select(rows => rows.Key).Order()
            : Enumerable.Range(1, MostBins).Select(bin => sorted[(sorted.Length - 1) * bin / MostBins]).Distinct();
        float[] edges = [.. highs];
        byte BinOf(float value)
        {
            int place = Array.BinarySearch(edges, value);
            int otherwise = isCategorical ? MostBins : ~place;
            return (byte)(place >= 0 ? place : otherwise);
        }

        return new BinnedInput(input, isCategorical, edges, Array.ConvertAll(values, BinOf));
    }

    private sealed record BinnedInput(int Input, bool IsCategorical, float[] Highs, byte[] BinOf);
}

/// <summary>A decision tree of one test. The default one says 0.</summary>
/// <param name="Input">The input that is tested.</param>
/// <param name="Low">The least value that passes. A missing value counts as minus infinity.</param>
/// <param name="High">The greatest value that passes.</param>
/// <param name="Inside">What it says of a row that passes.</param>
/// <param name="Outside">What it says of any other.</param>
/// <remarks>It is saved as it lies in memory, where a long leaves no padding.</remarks>
internal readonly record struct Stump(long Input, float Low, float High, double Inside, double Outside)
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
