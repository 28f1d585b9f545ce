using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.MetricLearning;
using ChoquetML.Core.Auto.MixedEffects;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>The raw outputs of the additive models and the Gaussian processes.</summary>
internal static class LearnerGraph
{
    public static Tensor OfEffects(Tensor levels, AdditiveModel[] effects, Tensor[] vectors)
    {
        var graph = levels.Graph;
        Tensor Curves(IEnumerable<Factor> factors) =>
            CurveGraph.Of(levels.Take(factors.Select(factor => factor.Feature)), [.. factors.Select(factor => factor.Curve)]);
        Tensor ByOutput(Tensor terms) => terms.Shaped(0, effects.Length, -1).Sum.Shaped(0, -1);

        var singles = effects.SelectMany(effect => effect.Curves.Select((curve, feature) => new Factor(feature, curve)));
        var sum = graph.Numbers(effects.Select(effect => effect.Constant)) + ByOutput(Curves(singles));
        if (Array.Exists(effects, effect => effect.Random.Count > 0))
        {
            sum += graph.Join(effects.Select(effect => OfRandomEffects(levels, effect.Random, vectors)));
        }

        int most = effects.Max(effect => effect.Joint.Length);
        var none = new ProductTerm(new Factor(0, Curve.Zero), new Factor(0, Curve.Zero), 0);
        var joint = effects.SelectMany(effect => effect.Joint.Concat(Enumerable.Repeat(none, most - effect.Joint.Length)));
        Tensor Products() =>
            graph.Numbers(joint.Select(term => term.Coefficient))
            * Curves(joint.Select(term => term.First))
            * Curves(joint.Select(term => term.Second));
        return most == 0 ? sum : sum + ByOutput(Products());
    }

    public static Tensor OfRandomEffects(Tensor levels, RandomEffects effects, Tensor[] vectors) =>
        effects.Vectors.Aggregate(CellGraph.Of(levels, effects), (sum, words) =>
            sum + VectorGraph.Dot(vectors[words.Vector], words.Weights)
        );

    public static Tensor PointOf(Tensor levels, Space space)
    {
        var own = levels.Take(space.Axes.Select(axis => axis.Feature));
        var isIdentity = levels.Graph.Flags(space.Axes.Select(axis => axis.Kind == AxisKind.Identity));
        return CurveGraph
            .Of(own, [.. space.Axes.Select(axis => axis.Curve)])
            .Unless(isIdentity, own.Unless(own.IsNaN, Axis.UnknownCategory));
    }

    /// <param name="points">The distinct training rows.</param>
    public static Tensor OfProcess(Tensor point, Tensor points, GaussianProcess process)
    {
        var (graph, regions) = (point.Graph, process.Regions);
        int most = regions.Max(region => region.Rows.Length);
        int outputs = regions[0].DualCoefficients.Length;
        var places = Enumerable.Range(0, most);

        // A short region is filled up with rows whose dual coefficients are 0.
        var filled = regions.SelectMany(region => places.Select(place => (long)region.Rows.ElementAtOrDefault(place)));
        var alphas = regions.SelectMany(region =>
            places.SelectMany(place => region.DualCoefficients.Select(own => place < region.Rows.Length ? own[place] : 0))
        );
        var rows = graph.Wholes(filled, regions.Length, most);
        var ofRows = graph.Numbers(alphas, regions.Length, most, outputs);
        var region = RegionOf(point, process.Tree);
        var distances = Distances((point.Shaped(0, 1, -1) - points.At(rows.At(region))).Abs, process.Kernel.Weights);
        return ((-distances).Exp + 1).Shaped(0, 1, -1).Times(ofRows.At(region)).Shaped(0, -1);
    }

    private static Tensor Distances(Tensor differences, AxisWeights weights)
    {
        var (runs, axes) = (weights.Runs, Enumerable.Range(0, weights.Singles.Length));
        var sum = differences
            .AtMost(differences.Graph.Numbers(axes.Select(runs.CapOf)))
            .Dot([.. axes.Select(axis => axis < runs.FirstLine ? 0 : weights.Singles[axis])]);
        if (runs.FirstLine > 0)
        {
            sum += (differences * differences).Dot([.. axes.Select(axis => axis < runs.FirstLine ? weights.Singles[axis] : 0)]);
        }

        if (weights.Pairs is [_, ..] pairs)
        {
            sum += differences
                .Take(pairs.Select(pair => pair.First))
                .AtLeast(differences.Take(pairs.Select(pair => pair.Second)))
                .Dot([.. pairs.Select(pair => pair.Weight)]);
        }

        return sum;
    }

    /// <summary>All splits are tested at once, and then the tree is walked as deep as it goes. A region leads to itself.</summary>
    private static Tensor RegionOf(Tensor point, RegionTree tree)
    {
        var (graph, cuts) = (point.Graph, tree.Splits);
        if (cuts.Length == 0)
        {
            return graph.Wholes([0]);
        }

        int[] depths = new int[cuts.Length];
        int DepthBelow(int side) => side < 0 ? 0 : depths[side];
        for (int cut = cuts.Length - 1; cut >= 0; cut--)
        {
            depths[cut] = 1 + Math.Max(DepthBelow(cuts[cut].Below), DepthBelow(cuts[cut].Above));
        }

        long NodeOf(int side) => side < 0 ? cuts.Length + ~side : side;
        var regions = Enumerable.Range(0, tree.Count).Select(region => NodeOf(~region));
        var next = graph.Wholes([
            .. cuts.SelectMany(cut => new[] { NodeOf(cut.Below), NodeOf(cut.Above) }),
            .. regions.SelectMany(node => new[] { node, node }),
        ]);
        var isAbove = point.Take(cuts.Select(cut => cut.Axis)) > graph.Numbers(cuts.Select(cut => cut.Threshold));
        var numbers = graph.Numbers(cuts.Select((_, cut) => (double)cut));
        var node = graph.Scalar(0);
        for (int depth = DepthBelow(0); depth > 0; depth--)
        {
            var side = (isAbove & node.Is(numbers)).AsNumber.Sum;
            node = next.At(((node * 2) + side).As(ElementType.Int64)).AsNumber;
        }

        return (node - cuts.Length).As(ElementType.Int64).Shaped(-1);
    }
}

/// <summary>The random effects of subsets: each row's key, and a binary search for it among the keys of the cells.</summary>
internal static class CellGraph
{
    // Low enough to keep a key below 0, whatever its other parts add.
    private const double NoPart = -1e30;

    /// <summary>One column: the sum of the effects.</summary>
    public static Tensor Of(Tensor levels, RandomEffects effects)
    {
        var zero = levels.Take([0]).IsNaN.AsNumber * 0;
        return effects.Cells.Aggregate(zero, (sum, cells) =>
        {
            var key = cells.Partitions.Aggregate(zero, (partial, own) =>
                partial + (PartOf(levels.Take([own.Feature]), own) * own.Multiplier)
            );
            var (place, isFound) = Find(key, Array.ConvertAll(cells.Keys, known => (double)known));
            var values = levels.Graph.Numbers(cells.Values.Select(value => (double)value));
            return sum + values.At(place.As(ElementType.Int64)).Unless(!isFound, 0);
        });
    }

    /// <summary>The steps of <see cref="Partition.PartOf"/>.</summary>
    private static Tensor PartOf(Tensor level, Partition partition)
    {
        if (partition.Kind == PartitionKind.Categories)
        {
            return level.Unless(level.IsNaN, NoPart);
        }

        if (partition.Kind == PartitionKind.Bins)
        {
            return (level > level.Graph.Numbers(partition.Edges)).AsNumber.Sum.Unless(level.IsNaN, partition.Edges.Length + 1);
        }

        var (place, isFound) = Find(level, partition.Edges);
        return place.Unless(!isFound, NoPart).Unless(level.IsNaN, partition.Edges.Length + 1);
    }

    /// <summary>The steps of <see cref="Sorting.LastAtMost"/>, and whether the value there is the one sought.</summary>
    private static (Tensor Place, Tensor IsFound) Find(Tensor sought, double[] ascending)
    {
        var known = sought.Graph.Numbers(ascending);
        var place = sought.IsNaN.AsNumber * 0;
        for (int count = ascending.Length; count > 1; count -= count / 2)
        {
            var middle = place + (count / 2);
            place = middle.Unless(known.At(middle.As(ElementType.Int64)) > sought, place);
        }

        return (place, known.At(place.As(ElementType.Int64)).Is(sought));
    }
}
