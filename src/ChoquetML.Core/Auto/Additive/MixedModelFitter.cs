using ChoquetML.Core.Auto.MixedEffects;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>Adds random effects to the dense additive models of one sample.</summary>
internal sealed class MixedModelFitter(Sample sample, FitJob job)
{
    // Each step of the search costs a pass over the rows for every feature that it may add.
    private const int MostSearchedFeatures = 40;
    private const int RowsForSpreads = 2000;

    private readonly SparseDesign _design = new(sample, job.Seed);
    private readonly int[] _largeCategories = MainEffectTerms.LargeCategories(sample);
    private readonly Lazy<Partition[]>[] _partitions =
    [
        .. sample.Levels.Select((_, feature) => new Lazy<Partition[]>(() => [.. Partition.AllOf(sample, feature)])),
    ];

    /// <param name="isSearched">Whether a partition may form subsets.</param>
    public FittedAdditiveModel Extend(
        FittedAdditiveModel dense,
        double[] targets,
        bool isLogistic,
        Predicate<Partition> isSearched
    )
    {
        var fitter = FitterOf(targets, dense.LeftOut, isLogistic);
        fitter.AddMainEffects(_largeCategories.SelectMany(feature => _partitions[feature].Value));
        fitter.AddSubsets(Array.FindAll(Searched(dense.Model), isSearched));
        var (effects, leftOut) = fitter.Finish();
        return new FittedAdditiveModel(dense.Model with { Random = effects }, leftOut);
    }

    /// <summary>The subsets of any features that explain what a number's model leaves over.</summary>
    public FittedRandomEffects FitSteps(FittedAdditiveModel model, double[] targets)
    {
        var fitter = FitterOf(targets, model.LeftOut, isLogistic: false);
        fitter.AddSubsets(Searched(model.Model));
        return fitter.Finish();
    }

    private RandomEffectFitter FitterOf(double[] targets, double[] offsets, bool isLogistic) =>
        new(_design, new CrossFittedRegression(_design, targets, offsets, isLogistic), job.Execution);

    /// <summary>In a wide table, the partitions of the large categories and of the features with the largest effects.</summary>
    private Partition[] Searched(AdditiveModel model)
    {
        var sample = _design.Sample;
        int[] rows = Rows.Draw(sample.Count, RowsForSpreads, job.Seed);
        var features = Enumerable
            .Range(0, job.Has(AutoParts.Subsets) ? sample.Features : 0)
            .OrderByDescending(feature =>
                _largeCategories.Contains(feature)
                    ? double.PositiveInfinity
                    : model.Curves[feature].SpreadAt(Rows.Take(sample.Levels[feature], rows))
            )
            .Take(MostSearchedFeatures);
        return [.. features.Order().SelectMany(feature => _partitions[feature].Value)];
    }
}
