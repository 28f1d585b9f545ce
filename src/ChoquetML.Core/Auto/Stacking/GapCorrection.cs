namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// Platt scaling (Platt, 1999) of the answers that lack one feature's value: their distance from the baseline is multiplied by a
/// slope, and an offset is added. Probabilities count by their logarithms.
/// </summary>
/// <remarks>
/// It is fitted on training rows, so that their answers with the value blanked come closest to those with it. That needs no
/// labels. Rows with an empty cell take no part, so a new category gets nothing of what an empty cell meant.
/// </remarks>
internal sealed record GapCorrection(double Slope, double[] Offsets)
{
    private const int TrialRows = 200;
    private const int Slopes = 10;
    private const int OffsetSteps = 12;

    /// <summary>The share of a training row's own residual that its answer loses with the value, since the value's effect had fitted it.</summary>
    public double Leverage { get; private init; }

    /// <summary>Whether a query has a value of this feature that the model has learned nothing about.</summary>
    public static bool IsGap(RowCoder coder, int feature, ReadOnlySpan<float> row, double level)
    {
        if (coder.Coders[feature] is not NumberCoder number)
        {
            return double.IsNaN(level);
        }

        bool isMissing = !number.KnowsMissing;
        foreach (int column in coder.Groups[feature])
        {
            isMissing &= float.IsNaN(row[column]);
        }

        return isMissing;
    }

    /// <summary>Null for a text or an embedding, whose values are mostly new.</summary>
    public static GapCorrection? Fit(AutoModel model, int feature)
    {
        var (training, response) = (model.Training, model.Response);
        int[] columns = [.. model.Coder.Groups[feature]];
        var filled = Sorting
            .Shuffled(training.Count, new Random(0))
            .Where(row => !training.IsEmpty(columns[0], training.Values[row, columns[0]]));
        int[] rows = training.VectorsOf(columns[0]) is null ? [.. filled.Take(TrialRows)] : [];
        if (rows.Length == 0)
        {
            return null;
        }

        var predictor = new AutoPredictor(model);
        double[][] whole = Array.ConvertAll(rows, row => predictor.Blend(training.Values[row]).ToArray());
        double[][] blanked = Array.ConvertAll(rows, row => predictor.Blend(training.Blanked(row, columns)).ToArray());
        double[] baseline = response.Baseline;
        var best = Enumerable
            .Range(0, Slopes)
            .Select(step => WithMean(1 - (step / (double)Slopes), MeanOf(whole), blanked, baseline))
            .MinBy(each => whole.Zip(each.Applied(blanked, baseline), (truth, answer) => response.Loss(truth, answer)).Sum())!;
        return best with { Leverage = LeverageOf(model, rows, whole, best.Applied(blanked, baseline)) };
    }

    /// <summary>The correction for the gaps of both.</summary>
    public GapCorrection And(GapCorrection other) =>
        new(Slope * other.Slope, [.. Offsets.Zip(other.Offsets, (own, others) => own + others)]);

    public void ApplyInplace(Span<double> answer, double[] baseline)
    {
        if (answer.Length == 1)
        {
            answer[0] = baseline[0] + (Slope * (answer[0] - baseline[0])) + Offsets[0];
            return;
        }

        double total = 0;
        for (int place = 0; place < answer.Length; place++)
        {
            double ratio = (Math.Max(0, answer[place]) / baseline[place]) + ClassResponse.Smoothing;
            answer[place] = baseline[place] * Math.Pow(ratio, Slope) * Math.Exp(Offsets[place]);
            total += answer[place];
        }

        TensorPrimitives.Divide(answer, total, answer);
    }

    /// <summary>The correction of some slope that gives the answers a mean, by iterative scaling.</summary>
    private static GapCorrection WithMean(double slope, double[] wanted, double[][] answers, double[] baseline)
    {
        var correction = new GapCorrection(slope, new double[wanted.Length]);
        for (int step = 0; step < OffsetSteps; step++)
        {
            double[] mean = MeanOf(correction.Applied(answers, baseline));
            for (int place = 0; place < mean.Length; place++)
            {
                correction.Offsets[place] +=
                    mean.Length == 1 ? wanted[0] - mean[0] : Math.Log((wanted[place] + double.Epsilon) / mean[place]);
            }
        }

        return correction;
    }

    /// <summary>
    /// What other rows say of a value is unrelated to this row's residual, so the slope on that is the row's own part. It is the
    /// median slope, since a few outliers have both the largest residuals and the most leverage. Too much would narrow
    /// the intervals, so the median is taken two standard errors lower.
    /// </summary>
    private static double LeverageOf(AutoModel model, int[] rows, double[][] whole, double[][] blanked)
    {
        var slopes =
            from each in rows.Index()
            where model.CanLeaveOut(each.Item)
            let residual = model.ResidualOf(each.Item)
            let lost = Vectors.Dot(residual, whole[each.Index]) - Vectors.Dot(residual, blanked[each.Index])
            select lost / Vectors.Dot(residual, residual);
        double[] finite = [.. slopes.Where(double.IsFinite).DefaultIfEmpty()];
        return Math.Clamp(finite.Quantile(Math.Max(0, 0.5 - (1 / Math.Sqrt(finite.Length)))), 0, 1);
    }

    private static double[] MeanOf(double[][] answers) =>
        [.. answers[0].Select((_, place) => answers.Average(answer => answer[place]))];

    private double[][] Applied(double[][] answers, double[] baseline) => Array.ConvertAll(answers, answer =>
        {
            double[] corrected = [.. answer];
            ApplyInplace(corrected, baseline);
            return corrected;
        });
}
