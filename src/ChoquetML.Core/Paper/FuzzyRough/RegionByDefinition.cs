namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Positive regions in plain double-precision code, for any subset distance and implicator.</summary>
internal sealed class RegionByDefinition
{
    private readonly Dependency _dependency;
    private readonly DecisionSystem _system;
    private readonly LukasiewiczRegion? _lukasiewicz;

    public RegionByDefinition(Dependency dependency)
    {
        _dependency = dependency;
        _system = dependency.System;
        _lukasiewicz = dependency.Kind.Implicator == Implicator.Lukasiewicz ? _system.CreateLukasiewiczRegion() : null;
        OnEmptySet = Region(0, new double[_system.Rows]);
    }

    /// <summary>The same for every row: 0 for classes, and above 0 for most numeric targets.</summary>
    public double OnEmptySet { get; }

    /// <summary>Sets <c>values[i]</c> to the measure of the first i + 1 features.</summary>
    public void EvaluateChain(ReadOnlySpan<int> features, Span<double> values)
    {
        var anchors = _dependency.Anchors;
        using var running = new Rented<double>(_system.Rows);
        values.Fill(_dependency.Neutral);
        for (int anchor = 0; anchor < anchors.Count; anchor++)
        {
            running.Span.Clear();
            for (int i = 0; i < features.Length; i++)
            {
                AddFeature(_system.Values[anchors.Rows[anchor], features[i]], features[i], running.Span, running.Span);
                double region = Math.Max(0, Region(anchors.Rows[anchor], running.Span) - OnEmptySet);
                values[i] = _dependency.Accumulate(values[i], region, anchors.Weights[anchor]);
            }
        }
    }

    /// <summary>Walks the subsets depth first, so that each costs one feature.</summary>
    public void AddAllSubsets(int anchor, double weight, double[] totals)
    {
        var running = new RowMatrix<double>(_system.Features + 1, _system.Rows);
        void Extend(int mask, int size, int firstFeature)
        {
            totals[mask] = _dependency.Accumulate(totals[mask], Math.Max(0, Region(anchor, running[size]) - OnEmptySet), weight);
            for (int feature = firstFeature; feature < _system.Features; feature++)
            {
                AddFeature(_system.Values[anchor, feature], feature, running[size], running[size + 1]);
                Extend(mask | (1 << feature), size + 1, feature + 1);
            }
        }

        Extend(0, 0, 0);
    }

    /// <summary>The positive region of any point, given by its coordinates and its class.</summary>
    public double Of(ReadOnlySpan<float> point, int label, IEnumerable<int> features)
    {
        double[] running = new double[_system.Rows];
        foreach (int feature in features)
        {
            AddFeature(point[feature], feature, running, running);
        }

        return Region(_system.ClassRange(label).Start, running);
    }

    private static double Imply(Implicator implicator, double x, double y) =>
        implicator switch
        {
            Implicator.KleeneDienes => Math.Max(1 - x, y),
            Implicator.Reichenbach => 1 - x + (x * y),
            Implicator.Goedel => x <= y ? 1 : y,
            _ => x <= y ? 1 : y / x,
        };

    /// <summary>The running values are distances, or for the Euclidean distance their squares.</summary>
    private void AddFeature(double own, int feature, ReadOnlySpan<double> before, Span<double> after)
    {
        var distance = _dependency.Kind.Distance;
        float[] values = _system.Values.Values;
        int stride = _system.Features;
        double cap = _system.Caps[feature];
        double perUnit = 1 / _system.Unit;
        for (int row = 0; row < after.Length; row++)
        {
            double gap = Math.Abs(values[(row * stride) + feature] - own);
            gap = (gap > cap ? cap : gap) * perUnit;
            after[row] =
                distance == SubsetDistance.Chebyshev
                    ? Math.Max(before[row], gap)
                    : before[row] + (distance == SubsetDistance.Manhattan ? gap : gap * gap);
        }
    }

    private double DistanceOf(double running) =>
        _dependency.Kind.Distance == SubsetDistance.Euclidean ? Math.Sqrt(running) : running;

    private double Region(int anchor, ReadOnlySpan<double> running)
    {
        if (_system.HasTargets)
        {
            return _lukasiewicz is null ? ByImplicator(anchor, running) : ByLukasiewicz(_lukasiewicz, running);
        }

        var (start, end) = _system.ClassRange(_system.Classes[anchor]);
        return DistanceOf(Math.Min(Least(running[..start]), Least(running[end..])));
    }

    private static double Least(ReadOnlySpan<double> values) =>
        values.IsEmpty ? double.PositiveInfinity : TensorPrimitives.Min(values);

    private double ByLukasiewicz(LukasiewiczRegion region, ReadOnlySpan<double> running)
    {
        double u = double.PositiveInfinity;
        double w = double.PositiveInfinity;
        for (int z = 0; z < running.Length; z++)
        {
            u = Math.Min(u, DistanceOf(running[z]) + _system.Targets[z]);
            w = Math.Min(w, DistanceOf(running[z]) + 1 - _system.Targets[z]);
        }

        return region.Of(u, w);
    }

    /// <summary>The maximum over x of the minimum over z. An x is left as soon as one z shows that it cannot win.</summary>
    private double ByImplicator(int anchor, ReadOnlySpan<double> running)
    {
        float[] targets = _system.Targets;
        double best = 0;

        // The last rows that ruled out an x with a higher and with a lower target tend to rule out the next one too.
        int lowWitness = anchor;
        int highWitness = anchor;
        for (int i = 0; i < targets.Length; i++)
        {
            double target = targets[(anchor + i) % targets.Length];
            double least = Math.Min(Implication(running, lowWitness, target), Implication(running, highWitness, target));
            for (int z = 0; z < targets.Length && least > best; z++)
            {
                double value = Implication(running, z, target);
                if (value >= least)
                {
                    continue;
                }

                least = value;
                if (targets[z] < target)
                {
                    lowWitness = z;
                }
                else
                {
                    highWitness = z;
                }
            }

            best = Math.Max(best, least);
        }

        return best;
    }

    private double Implication(ReadOnlySpan<double> running, int z, double target) =>
        Imply(_dependency.Kind.Implicator, Math.Max(0, 1 - DistanceOf(running[z])), 1 - Math.Abs(target - _system.Targets[z]));
}
