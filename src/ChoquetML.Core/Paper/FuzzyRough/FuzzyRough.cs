using ChoquetML.Core.Paper.FuzzyRough;

namespace ChoquetML;

/// <summary>The fuzzy-rough measures of the paper's Section 4: how well each set of features tells the outcomes apart.</summary>
/// <remarks>
/// Rows are used as given, so scale the features first; for a numeric target, scale them to [0, 1]. The measures keep the paper's
/// raw values and are never approximated. Gaps are held in single precision, so values are good to about 1e-6 of the total.
/// All subsets are computed at once if a table of them pays, and otherwise on demand.
/// </remarks>
public static class FuzzyRough
{
    /// <summary>γ: the sum over the rows of the distance to the nearest row of another class.</summary>
    public static MonotoneMeasure Gamma(
        IReadOnlyList<double[]> rows,
        IReadOnlyList<int> classes,
        FuzzyRoughOptions? options = null
    ) => Fit(rows, count => Outcomes.OfClasses(classes, count), options ?? new(), worstRow: false);

    /// <summary>δ: the least distance between rows of different classes.</summary>
    public static MonotoneMeasure Delta(
        IReadOnlyList<double[]> rows,
        IReadOnlyList<int> classes,
        FuzzyRoughOptions? options = null
    ) => Fit(rows, count => Outcomes.OfClasses(classes, count), options ?? new(), worstRow: true);

    /// <summary>γ for a numeric target: the sum of the positive regions, less its value on the empty set.</summary>
    public static MonotoneMeasure RegressionGamma(
        IReadOnlyList<double[]> rows,
        IReadOnlyList<double> targets,
        FuzzyRoughOptions? options = null
    ) => Fit(rows, count => Outcomes.OfTargets(targets, count), options ?? new(), worstRow: false);

    /// <summary>δ for a numeric target: the least positive region, less its value on the empty set.</summary>
    public static MonotoneMeasure RegressionDelta(
        IReadOnlyList<double[]> rows,
        IReadOnlyList<double> targets,
        FuzzyRoughOptions? options = null
    ) => Fit(rows, count => Outcomes.OfTargets(targets, count), options ?? new(), worstRow: true);

    /// <summary>Each row's positive region: its distance, on the given features, to the nearest row of another class.</summary>
    public static double[] PositiveRegion(
        IReadOnlyList<double[]> rows,
        IReadOnlyList<int> classes,
        FeatureSet features,
        FuzzyRoughOptions? options = null
    ) => Regions(rows, count => Outcomes.OfClasses(classes, count), features, options ?? new());

    /// <summary>
    /// Each row's positive region for a numeric target. Rows are similar to degree max(0, 1 − distance), and targets to degree
    /// 1 − |difference| / range.
    /// </summary>
    public static double[] RegressionPositiveRegion(
        IReadOnlyList<double[]> rows,
        IReadOnlyList<double> targets,
        FeatureSet features,
        FuzzyRoughOptions? options = null
    ) => Regions(rows, count => Outcomes.OfTargets(targets, count), features, options ?? new());

    private static MonotoneMeasure Fit(
        IReadOnlyList<double[]> rows,
        Func<int, Outcomes> outcomesOf,
        FuzzyRoughOptions options,
        bool worstRow
    )
    {
        var (features, _, dependency) = Prepare(rows, outcomesOf, options, worstRow);
        if (features.Groups.Count == 0)
        {
            return AdditiveMeasure.Uniform(rows[0].Length, 0);
        }

        var execution = Execution.With(options.NumberOfThreads, options.CancellationToken);
        var plan = DependencyPlan.Choose(dependency, Computation.Exact, neighbors: 1);
        plan.RequireMemory(dependency, execution);
        MonotoneMeasure measure =
            plan.Method == DependencyMethod.Table
                ? new TableMeasure(DependencyTable.Compute(dependency, execution))
                : new OnDemandMeasure(dependency);
        return GroupedMeasure.Of(measure, features.Groups);
    }

    private static double[] Regions(
        IReadOnlyList<double[]> rows,
        Func<int, Outcomes> outcomesOf,
        FeatureSet subset,
        FuzzyRoughOptions options
    )
    {
        var (features, outcomes, dependency) = Prepare(rows, outcomesOf, options, worstRow: false);
        Check.Within(subset.End, 0, rows[0].Length, "features");
        int[] columns = [.. subset.Select(feature => features.Groups.GroupOf[feature]).Where(group => group >= 0)];
        var definition = new RegionByDefinition(dependency);
        double[] regions = new double[rows.Count];
        var execution = Execution.With(options.NumberOfThreads, options.CancellationToken);
        execution.For(rows.Count, row => regions[row] = definition.Of(features.Coordinates[row], outcomes.ClassOf(row), columns));
        return regions;
    }

    private static (DistinctFeatures, Outcomes, Dependency) Prepare(
        IReadOnlyList<double[]> rows,
        Func<int, Outcomes> outcomesOf,
        FuzzyRoughOptions options,
        bool worstRow
    )
    {
        var kind = new DependencyKind(worstRow, Check.Defined(options.SubsetDistance), Check.Defined(options.Implicator));
        var points = RowMatrix.FromRows(rows);
        var outcomes = outcomesOf(points.Rows);
        if (outcomes.AreAllEqual)
        {
            throw new ArgumentException(
                "All rows have the same outcome; a dependency needs at least two different ones.",
                nameof(rows)
            );
        }

        var rule = GapRule.Unscaled(points.Columns, options.CategoricalFeatures);
        var features = DistinctFeatures.Of(points, rule, mergeIdentical: kind.Distance == SubsetDistance.Chebyshev);
        return (features, outcomes, Dependency.Create(features, outcomes, kind));
    }
}
