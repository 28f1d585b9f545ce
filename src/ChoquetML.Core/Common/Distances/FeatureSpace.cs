namespace ChoquetML.Core.Common.Distances;

/// <summary>Turns a row of feature values into the point that distances are measured from.</summary>
/// <param name="ImputedValues">What stands in for a missing value: the training median, or the commonest category.</param>
/// <param name="Blends">The map of each feature that is scaled by rank.</param>
/// <param name="Whitening">Applied to the points, for the Mahalanobis distances.</param>
internal sealed record FeatureSpace(double[] ImputedValues, RankBlend?[] Blends, GapRule Rule, Whitening? Whitening)
{
    public static FeatureSpace Fit(RowMatrix<float> rows, bool[] categorical, FeatureScaling scaling, Execution execution)
    {
        double[] imputedValues = new double[rows.Columns];
        double[] scales = new double[rows.Columns];
        var blends = new RankBlend?[rows.Columns];
        execution.For(
            rows.Columns,
            () => new double[rows.Rows],
            (values, feature) =>
            {
                int known = 0;
                for (int row = 0; row < rows.Rows; row++)
                {
                    values[known] = rows[row, feature];
                    known += float.IsNaN(rows[row, feature]) ? 0 : 1;
                }

                imputedValues[feature] =
                    known == 0 ? 0 : ImputeInplace(known == values.Length ? values : values[..known], categorical[feature]);
                values.AsSpan(known).Fill(imputedValues[feature]);
                double range = values.Max() - values.Min();
                if (range > 0 && scaling == FeatureScaling.RankBlend && !categorical[feature])
                {
                    blends[feature] = RankBlend.FitAndApplyInplace(values);
                }

                scales[feature] =
                    range == 0 ? 0
                    : categorical[feature] ? 1
                    : ScaleOf(values, range, scaling);
            }
        );
        return new FeatureSpace(imputedValues, blends, new GapRule(scales, categorical), null);
    }

    public static FeatureSpace Read(ModelReader reader, bool[] categorical) =>
        new(
            reader.Array<double>("medians", categorical.Length, float.MinValue, float.MaxValue),
            [.. categorical.Select(_ => reader.Flag("rank scaling") ? RankBlend.Read(reader) : null)],
            new GapRule(ReadScales(reader, categorical.Length), categorical),
            reader.Flag("whitening") ? Whitening.Read(reader, categorical.Length) : null
        );

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(ImputedValues);
        foreach (var blend in Blends)
        {
            writer.Flag(blend is not null);
            blend?.Write(writer);
        }

        writer.Array<double>(Rule.Scales);
        writer.Flag(Whitening is not null);
        Whitening?.Write(writer);
    }

    /// <summary>This space with its numeric features whitened. Categories keep their gap of 0 or 1.</summary>
    public FeatureSpace Whiten(RowMatrix<double> points, Execution execution) =>
        this with
        {
            Rule = new GapRule([.. Rule.Scales.Select(scale => (double)Math.Sign(scale))], Rule.Categorical),
            Whitening = Whitening.Fit(points, Rule.NumericScales(), Whitening.DefaultShrinkage, execution.Cancellation),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<float> row, Span<double> point)
    {
        for (int feature = 0; feature < point.Length; feature++)
        {
            double value = float.IsNaN(row[feature]) ? ImputedValues[feature] : row[feature];
            point[feature] = Blends[feature]?.Apply(value) ?? value;
        }

        Whitening?.ApplyInplace(point);
    }

    public double[] Project(ReadOnlySpan<float> row)
    {
        double[] point = new double[ImputedValues.Length];
        Project(row, point);
        return point;
    }

    public RowMatrix<double> Project(RowMatrix<float> rows)
    {
        var points = new RowMatrix<double>(rows.Rows, rows.Columns);
        for (int row = 0; row < rows.Rows; row++)
        {
            Project(rows[row], points[row]);
        }

        return points;
    }

    private static double ScaleOf(double[] values, double range, FeatureScaling scaling) =>
        scaling switch
        {
            FeatureScaling.None => 1,
            FeatureScaling.Standard or FeatureScaling.RankBlend => 1 / ArrayStatistics.PopulationStandardDeviation(values),
            _ => 1 / range,
        };

    private static double ImputeInplace(double[] known, bool categorical) =>
        categorical
            ? known.GroupBy(code => code).MinBy(group => (-group.Count(), group.Key))!.Key
            : ArrayStatistics.MedianInplace(known);

    /// <summary>Searches divide by a scale, so one that is not 0 must have a finite inverse.</summary>
    private static double[] ReadScales(ModelReader reader, int count)
    {
        double[] scales = reader.Array("scales", count, 0, ModelReader.Largest);
        ModelReader.Require(scales.All(scale => scale == 0 || scale >= 1 / ModelReader.Largest), "scales");
        return scales;
    }
}
