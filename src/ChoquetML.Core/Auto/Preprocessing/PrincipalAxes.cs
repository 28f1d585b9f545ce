namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>
/// The first principal components of some sparse vectors, by subspace iteration from a random start (Halko, Martinsson and Tropp,
/// 2011). For words that is latent semantic analysis. Each lane of a vector holds one component.
/// </summary>
internal static class PrincipalAxes
{
    private const int Iterations = 10;

    // Less than this share of a component's length, after the earlier ones are taken out, is rounding.
    private const double LeastShare = 1e-3;

    /// <summary>The unit vector of each component, about in order of variance. There are fewer than eight if the vectors span fewer.</summary>
    public static float[][] Of(SparseVector[] vectors, int length, Execution execution)
    {
        var random = new Random(0);
        var loadings = new Vector256<float>[length];
        float[][] scores = [.. Enumerable.Range(0, Lanes.Count).Select(_ => vectors.Select(_ => random.NextSingle()).ToArray())];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            if (iteration > 0)
            {
                Project(vectors, loadings, scores);
            }

            Array.ForEach(scores, CentreInplace);
            OrthonormalizeInplace(scores);
            Accumulate(vectors, scores, loadings);
        }

        float[][] axes = [.. Enumerable.Range(0, Lanes.Count).Select(lane => Array.ConvertAll(loadings, slot => slot[lane]))];
        OrthonormalizeInplace(axes);
        return Array.FindAll(axes, axis => Array.Exists(axis, loading => loading != 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Project(SparseVector[] vectors, Vector256<float>[] loadings, float[][] scores)
    {
        for (int row = 0; row < vectors.Length; row++)
        {
            var (slots, values) = vectors[row];
            var sum = Vector256<float>.Zero;
            for (int place = 0; place < slots.Length; place++)
            {
                sum += values[place] * loadings[slots[place]];
            }

            for (int lane = 0; lane < scores.Length; lane++)
            {
                scores[lane][row] = sum[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(SparseVector[] vectors, float[][] scores, Vector256<float>[] loadings)
    {
        Array.Clear(loadings);
        Span<float> own = stackalloc float[Lanes.Count];
        for (int row = 0; row < vectors.Length; row++)
        {
            for (int lane = 0; lane < scores.Length; lane++)
            {
                own[lane] = scores[lane][row];
            }

            var score = Vector256.Create<float>(own);
            var (slots, values) = vectors[row];
            for (int place = 0; place < slots.Length; place++)
            {
                loadings[slots[place]] += values[place] * score;
            }
        }
    }

    private static void CentreInplace(float[] values) =>
        TensorPrimitives.Subtract(values, (float)values.Sum(value => (double)value) / values.Length, values);

    /// <summary>Modified Gram-Schmidt. A vector that the earlier ones span becomes 0.</summary>
    private static void OrthonormalizeInplace(float[][] vectors)
    {
        for (int own = 0; own < vectors.Length; own++)
        {
            float[] vector = vectors[own];
            double before = Math.Sqrt(Dot(vector, vector));
            foreach (float[] earlier in vectors[..own])
            {
                TensorPrimitives.MultiplyAdd(earlier, (float)-Dot(vector, earlier), vector, vector);
            }

            double after = Math.Sqrt(Dot(vector, vector));
            TensorPrimitives.Multiply(vector, after > LeastShare * before ? (float)(1 / after) : 0, vector);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(float[] x, float[] y)
    {
        double sum = 0;
        for (int place = 0; place < x.Length; place++)
        {
            sum += (double)x[place] * y[place];
        }

        return sum;
    }
}
