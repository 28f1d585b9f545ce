namespace ChoquetML.Core.Auto.Blending;

/// <summary>Stacked regression (Breiman, 1996): a mean of the base learners with weights of 0 or more.</summary>
internal sealed class NumberBlend(double[] shares) : IBlend
{
    // The shares are drawn towards equal as if by this many rows, each with a typical error.
    private const double PriorRows = 25;

    // A penalty this much heavier than the data holds their sum at 1.
    private const double SumPenalty = 1e3;
    private const double LeastError = 1e-6;
    private const double ShareRounding = 1e-6;

    public double[] Shares => shares;

    public static NumberBlend Fit(OutOfFoldPredictions outOfFold)
    {
        int count = outOfFold.Answers.Columns;
        double[,] curvature = ErrorProducts(outOfFold);
        double[] errors = [.. Enumerable.Range(0, count).Select(learner => curvature[learner, learner])];
        double unit = Math.Max(double.Epsilon, errors.Max());
        double ridge = PriorRows * ((errors.Min() / unit) + LeastError) / outOfFold.Weights.Sum();
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                curvature[i, j] = (curvature[i, j] / unit) + SumPenalty + (i == j ? ridge : 0);
            }
        }

        double[] fitted = BoundedQuadratic.Minimize(curvature, [.. errors.Select(_ => -SumPenalty)], new double[count]);
        return new NumberBlend([.. fitted.Select(share => share / fitted.Sum())]);
    }

    public static NumberBlend Read(ModelReader reader, int learners)
    {
        double[] shares = reader.Array("shares of the opinions", learners, 0.0, 1.0);
        ModelReader.Require(Math.Abs(shares.Sum() - 1) < ShareRounding, "shares of the opinions");
        return new NumberBlend(shares);
    }

    public void Apply(ReadOnlySpan<double> answers, Span<double> blended) => blended[0] = Vectors.Dot(shares, answers);

    public void Write(ModelWriter writer) => writer.Array<double>(shares);

    /// <summary>With shares that sum to 1, the blend's error is the blend of the errors.</summary>
    private static double[,] ErrorProducts(OutOfFoldPredictions outOfFold)
    {
        var (_, answers, truth, weights) = outOfFold;
        double[,] products = new double[answers.Columns, answers.Columns];
        for (int row = 0; row < answers.Rows; row++)
        {
            for (int i = 0; i < answers.Columns; i++)
            {
                for (int j = 0; j < answers.Columns; j++)
                {
                    products[i, j] += weights[row] * (answers[row, i] - truth[row, 0]) * (answers[row, j] - truth[row, 0]);
                }
            }
        }

        return products;
    }
}
