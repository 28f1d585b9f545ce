using ChoquetML.Core.Auto.MixedEffects;
using ChoquetML.Core.Auto.Preprocessing;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>Adds random effects to the dense additive models of one sample.</summary>
internal sealed class MixedModelFitter(Sample sample, FitJob job)
{
    // Each step of the search costs a pass over the rows for every feature that it may add.
    private const int MostSearchedFeatures = 40;
    private const int RowsForSpreads = 2000;

    private readonly SparseDesign _design = new SparseDesign(sample, job.Seed);
    private readonly FitJob _job = job;
    private readonly int[] _largeCategories = MainEffectTerms.LargeCategories(sample);
    private readonly Lazy<Partition[]>[] _partitions =
    [
        .. Enumerable
            .Range(0, sample.Features)
            .Select(feature => new Lazy<Partition[]>(() => [.. Partition.AllOf(sample, feature)])),
    ];

    public FittedAdditiveModel ExtendClass(FittedAdditiveModel dense, double[] targets, bool seeksSubsets) =>
        Extend(dense, new CrossFittedRegression(_design, targets, dense.LeftOut, isLogistic: true), _ => seeksSubsets);

    /// <summary>Only categories form subsets here: steps in a number would spoil the residuals for the Gaussian process.</summary>
    public FittedAdditiveModel ExtendNumber(FittedAdditiveModel dense, double[] targets) =>
        Extend(dense, new CrossFittedRegression(_design, targets, dense.LeftOut, isLogistic: false), partition =>
            partition.IsCategorical
        );

    /// <summary>The subsets of any features that explain what a number's model leaves over.</summary>
    public FittedRandomEffects FitSteps(FittedAdditiveModel model, double[] targets)
    {
        var fitter = new RandomEffectFitter(
            _design,
            new CrossFittedRegression(_design, targets, model.LeftOut, isLogistic: false),
            _job.Execution
        );
        fitter.AddSubsets(Searched(model.Model));
        return fitter.Finish();
    }

    /// <summary>Earlier random effects, with the same subsets and variances, fitted to these rows.</summary>
    public FittedRandomEffects Refit(RandomEffects earlier, double[] targets, double[] offsets, bool isLogistic)
    {
        if (earlier.Count == 0)
        {
            return new FittedRandomEffects(earlier, offsets);
        }

        var fitter = new RandomEffectFitter(
            _design,
            new CrossFittedRegression(_design, targets, offsets, isLogistic),
            _job.Execution
        );
        fitter.AddLike(earlier);
        return fitter.Finish();
    }

    /// <summary>An earlier model with the same dense terms, and its random effects fitted to these rows.</summary>
    public FittedAdditiveModel Refit(AdditiveModel earlier, double[] targets, bool isLogistic)
    {
        var dense = earlier with { Random = RandomEffects.None };
        double[] offsets = [.. targets.Select((_, row) => dense.At(_design.Sample.RowAt(row)))];
        var (random, fits) = Refit(earlier.Random, targets, offsets, isLogistic);
        return new FittedAdditiveModel(dense with { Random = random }, fits);
    }

    private FittedAdditiveModel Extend(FittedAdditiveModel dense, CrossFittedRegression fit, Predicate<Partition> isSearched)
    {
        var fitter = new RandomEffectFitter(_design, fit, _job.Execution);
        fitter.AddMainEffects(_largeCategories.SelectMany(feature => _partitions[feature].Value));
        fitter.AddSubsets(Array.FindAll(Searched(dense.Model), isSearched));
        var (effects, leftOut) = fitter.Finish();
        return new FittedAdditiveModel(dense.Model with { Random = effects }, leftOut);
    }

    /// <summary>In a wide table, the partitions of the large categories and of the features with the largest effects.</summary>
    private Partition[] Searched(AdditiveModel model)
    {
        var sample = _design.Sample;
        int[] rows = Rows.Draw(sample.Count, RowsForSpreads, _job.Seed);
        var features = Enumerable
            .Range(0, _job.Has(AutoParts.Subsets) ? sample.Features : 0)
            .OrderByDescending(feature =>
                _largeCategories.Contains(feature)
                    ? double.PositiveInfinity
                    : model.Curves[feature].SpreadAt(Rows.Take(sample.Levels[feature], rows))
            )
            .Take(MostSearchedFeatures);
        return [.. features.Order().SelectMany(feature => _partitions[feature].Value)];
    }
}
