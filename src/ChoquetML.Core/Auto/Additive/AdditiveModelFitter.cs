namespace ChoquetML.Core.Auto.Additive;

/// <summary>An additive model, and its value at each row had that row been left out.</summary>
internal sealed record FittedAdditiveModel(AdditiveModel Model, double[] LeftOut);

/// <summary>
/// Fits an additive model for each output of one sample. The outputs share the main effects' terms, and each adds the products
/// that it needs.
/// </summary>
internal sealed class AdditiveModelFitter
{
    /// <summary>How many outputs may be in work at once, since each holds a design of its own.</summary>
    public const int MostAtOnce = 4;

    // With 8 bytes each, this is about 200 MB for every output in work.
    private const int MostCells = 24_000_000;
    private const int MostRows = 60_000;
    private const int FirstSteps = 5;
    private const int StepsAfterAdding = 3;
    private const int RoundsOfPairs = 2;

    // A smaller class cannot single out a pair or a subset among so many, and the search would cost more than its fit.
    private const int FewestRowsForInteractions = 8;

    private readonly Sample _whole;
    private readonly int[] _rows;
    private readonly DesignMatrix _design;
    private readonly FitJob _job;

    /// <param name="targets">The outputs, or ones much like them.</param>
    public AdditiveModelFitter(Sample sample, double[][] targets, FitJob job)
    {
        _whole = sample;
        var drawn = sample.Take(Rows.Draw(sample.Count, MostRows, job.Seed));
        var terms = MainEffectTerms.Of(drawn, FeaturesOf(sample, targets, job), targets.Length, job.Execution);
        int affordable = Math.Min(MostRows, MostCells / (terms.Length + 1));
        _rows = Rows.Draw(sample.Count, job.IsExact ? sample.Count : affordable, job.Seed);
        if (_rows.Length < sample.Count)
        {
            job.Log.Approximate($"The effects are fitted on a sample of {_rows.Length:N0} rows.");
        }

        job.Execution.RequireMemory((double)_rows.Length * terms.Length * sizeof(double) * MostAtOnce, "Fitting the effects");
        _design = new DesignMatrix(DesignEffect.Apply(sample.Take(_rows), Rows.Take(targets, _rows)), terms);
        _job = job;
        Random = new MixedModelFitter(sample, job);
    }

    public MixedModelFitter Random { get; }

    /// <summary>The log-odds of a class, with joint effects: a Gaussian process misses sharp rules on two features.</summary>
    public FittedAdditiveModel FitClass(double[] targets, Execution execution)
    {
        var fit = new PenalizedRegression(_design, Rows.Take(targets, _rows), isLogistic: true, execution);
        fit.Step();
        fit.Adapt(FirstSteps);
        bool seeksInteractions = targets.Count(share => share > 0) >= FewestRowsForInteractions;
        if (seeksInteractions && _job.Has(AutoParts.JointEffects))
        {
            AddJointTerms(fit, RoundsOfPairs);
        }

        fit.Step();
        return Random.Extend(Finish(fit), targets, isLogistic: true, isSearched: _ => seeksInteractions);
    }

    /// <summary>A number with a variance of 1. It has no joint effects, which a Gaussian process predicts better.</summary>
    public FittedAdditiveModel FitNumber(double[] targets, Execution execution) => Finish(AdaptedTo(targets, execution));

    /// <summary>A number's effect with joint effects, which show the features that act together.</summary>
    public AdditiveModel FitJointly(double[] targets, Execution execution)
    {
        var fit = AdaptedTo(targets, execution);
        AddJointTerms(fit, rounds: 1);
        return fit.Model;
    }

    private static void AddJointTerms(PenalizedRegression fit, int rounds)
    {
        var finder = new InteractionSearch(fit);
        for (int round = 0; round < rounds && finder.Next() is [_, ..] terms; round++)
        {
            fit.Add(terms);
            fit.Adapt(StepsAfterAdding);
        }
    }

    /// <summary>All features, or if they are too many those that correlate most with a target.</summary>
    private static int[] FeaturesOf(Sample sample, double[][] targets, FitJob job)
    {
        if (sample.Features <= MainEffectTerms.MostTerms)
        {
            return Sorting.Identity(sample.Features);
        }

        double Strength(int feature)
        {
            double[] known = Array.ConvertAll(sample.Levels[feature], level => double.IsNaN(level) ? 0 : level);
            return targets.Max(target => Math.Abs(Correlation.Pearson(known, target)));
        }

        job.Log.Approximate(
            $"Only the {MainEffectTerms.MostTerms:N0} features that correlate most with the label have an effect curve."
        );
        return [.. Enumerable.Range(0, sample.Features).OrderByDescending(Strength).Take(MainEffectTerms.MostTerms).Order()];
    }

    private PenalizedRegression AdaptedTo(double[] targets, Execution execution)
    {
        var fit = new PenalizedRegression(_design, Rows.Take(targets, _rows), isLogistic: false, execution);
        fit.Adapt(FirstSteps + 1);
        return fit;
    }

    private FittedAdditiveModel Finish(PenalizedRegression fit)
    {
        fit.Step();
        var effect = fit.Model;
        double[] sampled = fit.LeftOutFits();
        int[] places = Sorting.PlacesOf(_rows, _whole.Count);
        double[] leftOut = [.. places.Select((place, row) => place >= 0 ? sampled[place] : effect.At(_whole.RowAt(row)))];
        return new FittedAdditiveModel(effect, leftOut);
    }
}

/// <summary>
/// Kish's design effect (1965). Rows of a group that are alike in features and labels are fewer observations than they seem, so
/// their weights are divided by it.
/// </summary>
internal static class DesignEffect
{
    public static Sample Apply(Sample sample, double[][] targets)
    {
        if (sample.Groups is null)
        {
            return sample;
        }

        var groups = Grouping.OfEqual(sample.Count, row => sample.Groups[row], (x, y) => sample.Groups[x] == sample.Groups[y]);
        double correlation =
            targets.Average(values => IntraclassCorrelation(values, groups))
            * sample.Levels.Average(levels => IntraclassCorrelation(levels, groups));
        double EffectOn(int row) => 1 + ((groups.Size(groups.GroupOf[row]) - 1) * correlation);
        return sample with { Weights = [.. sample.Weights.Select((weight, row) => weight / EffectOn(row))] };
    }

    /// <summary>The intraclass correlation: 1 less the variance within groups over the variance of all rows.</summary>
    private static double IntraclassCorrelation(double[] values, Grouping groups)
    {
        double[] known = Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);
        double within = Enumerable.Range(0, groups.Count).Sum(group => SumOfSquares(Rows.Take(known, groups[group].ToArray())));
        double total = SumOfSquares(known);
        if (total == 0 || groups.Count == known.Length)
        {
            return 0;
        }

        return Math.Max(0, 1 - (within / (known.Length - groups.Count) / (total / (known.Length - 1))));
    }

    private static double SumOfSquares(double[] values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }
}
