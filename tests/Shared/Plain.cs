namespace ChoquetML.Testing;

/// <summary>The paper's definitions, word for word and in double precision. Fast paths are held to these.</summary>
internal static class Plain
{
    public static double[] Gaps(double[] x, double[] y, FeatureSet categorical = default) =>
        [.. x.Select((value, a) => categorical.Contains(a) ? (value == y[a] ? 0 : 1) : Math.Abs(value - y[a]))];

    public static double OnSubset(double[] gaps, FeatureSet subset, SubsetDistance distance = default) =>
        distance switch
        {
            SubsetDistance.Manhattan => subset.Sum(a => gaps[a]),
            SubsetDistance.Euclidean => Math.Sqrt(subset.Sum(a => gaps[a] * gaps[a])),
            _ => subset.Select(a => gaps[a]).DefaultIfEmpty().Max(),
        };

    public static double[] Regions(
        double[][] rows,
        int[] classes,
        FeatureSet subset,
        SubsetDistance distance = default,
        FeatureSet categorical = default
    ) =>
        [
            .. rows.Select(
                (y, i) =>
                    rows.Where((_, j) => classes[j] != classes[i]).Min(z => OnSubset(Gaps(y, z, categorical), subset, distance))
            ),
        ];

    public static double[] Regions(
        double[][] rows,
        double[] targets,
        FeatureSet subset,
        Implicator implicator = default,
        SubsetDistance distance = default
    )
    {
        double range = targets.Max() - targets.Min();
        return
        [
            .. rows.Select(y =>
            {
                double[] similar = [.. rows.Select(z => Math.Max(0, 1 - OnSubset(Gaps(y, z), subset, distance)))];
                return targets.Max(x =>
                    targets.Select((z, j) => Imply(implicator, similar[j], 1 - (Math.Abs(x - z) / range))).Min()
                );
            }),
        ];
    }

    /// <summary>Definition 2.2.</summary>
    public static double Integral(double[] values, Func<FeatureSet, double> measure)
    {
        int[] ascending = [.. Enumerable.Range(0, values.Length).OrderBy(a => values[a])];
        return ascending
            .Select((a, i) => values[a] * (measure(FeatureSet.Of(ascending[i..])) - measure(FeatureSet.Of(ascending[(i + 1)..]))))
            .Sum();
    }

    /// <summary>The mixture with the dual, each subset remembered.</summary>
    public static Func<FeatureSet, double> Mix(Func<FeatureSet, double> measure, int features, double alpha)
    {
        var known = new Dictionary<FeatureSet, double>();
        double Remembered(FeatureSet set) => known.TryGetValue(set, out double value) ? value : known[set] = measure(set);
        return set =>
            ((1 - alpha) * Remembered(set))
            + (alpha * (Remembered(FeatureSet.All(features)) - Remembered(set.Complement(features))));
    }

    /// <summary>Maps each training range onto [0, 1], and a constant feature to 0.</summary>
    public static Func<double[], double[]> RangeScaler(double[][] train)
    {
        var ranges = train[0].Select((_, a) => (Low: train.Min(row => row[a]), High: train.Max(row => row[a]))).ToArray();
        return row =>
            [.. row.Zip(ranges, (value, range) => range.High > range.Low ? (value - range.Low) / (range.High - range.Low) : 0)];
    }

    /// <summary>The paper's CFR distance from a query to every training row, with γ scaled to weigh 1.</summary>
    public static double[] CfrDistances(double[][] train, int[] classes, double[] query, double alpha = 0.5)
    {
        var scale = RangeScaler(train);
        double[][] rows = [.. train.Select(scale)];
        var measure = Mix(set => Regions(rows, classes, set).Sum(), query.Length, alpha);
        return [.. rows.Select(row => Integral(Gaps(row, scale(query)), measure) / measure(FeatureSet.All(query.Length)))];
    }

    public static IEnumerable<FeatureSet> Subsets(int features) =>
        Enumerable.Range(0, 1 << features).Select(mask => FeatureSet.FromMask((ulong)mask));

    private static double Imply(Implicator implicator, double x, double y) =>
        implicator switch
        {
            Implicator.Lukasiewicz => Math.Min(1, 1 - x + y),
            Implicator.KleeneDienes => Math.Max(1 - x, y),
            Implicator.Reichenbach => 1 - x + (x * y),
            Implicator.Goedel => x <= y ? 1 : y,
            _ => x <= y ? 1 : y / x,
        };
}
