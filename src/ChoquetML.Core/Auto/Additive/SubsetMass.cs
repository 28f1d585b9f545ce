namespace ChoquetML.Core.Auto.Additive;

/// <summary>The Möbius mass of some distinct features that act together, or of a text that acts by its words.</summary>
/// <param name="Features">In ascending order.</param>
/// <param name="Share">The size of what they do together, as a share of all effects.</param>
internal sealed record SubsetMass(int[] Features, double Share)
{
    private const int MostRows = 2000;
    private const int MostSubsets = 100;

    /// <summary>The masses of some models' products, subsets and words. A size is a standard deviation over rows and outputs.</summary>
    public static SubsetMass[] Of(Sample sample, AdditiveModel[] models, int seed)
    {
        var part = sample.Take(Rows.Draw(sample.Count, MostRows, seed));
        double singles = Curve.SpreadsOf(Array.ConvertAll(models, model => model.MainEffects()), part.Levels).Sum();
        var rows = Array.ConvertAll(Sorting.Identity(part.Count), part.RowAt);
        var variances = models.SelectMany(model =>
            TermsOf(model, part)
                .GroupBy(term => FeatureSet.Of(term.Features), term => term.At)
                .Select(terms => (terms.Key, Variance: rows.Select(row => terms.Sum(at => at(row))).PopulationVariance()))
        );
        var all = variances
            .GroupBy(each => each.Key)
            .Select(same => new SubsetMass([.. same.Key], Math.Sqrt(same.Sum(each => each.Variance))));
        SubsetMass[] masses = [.. all.Where(mass => mass.Share > 0).OrderByDescending(mass => mass.Share).Take(MostSubsets)];
        double total = singles + masses.Sum(mass => mass.Share);
        return Array.ConvertAll(masses, mass => mass with { Share = mass.Share / total });
    }

    public static SubsetMass[] Read(ModelReader reader, int features) => reader.List("subset masses", MostSubsets, () =>
        {
            // Format 2 has only pairs.
            int[] members =
                reader.Version < 3
                    ? [reader.Int("subset masses", 0, features - 1), reader.Int("subset masses", 0, features - 1)]
                    : reader.Array("subset masses", null, 0, features - 1);
            ModelReader.RequireAscending(members, fewest: 1, "subset masses");
            return new SubsetMass(members, reader.Number("subset masses", 0, 1));
        });

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Features);
        writer.Number(Share);
    }

    private static IEnumerable<(int[] Features, Func<CodedRow, double> At)> TermsOf(AdditiveModel model, Sample sample)
    {
        (int[] Features, Func<CodedRow, double> At) Term(IEnumerable<int> levels, Func<CodedRow, double> at) =>
            ([.. levels.Select(level => sample.Owners[level]).Distinct()], at);

        var products = model.Joint.Select(product =>
            Term([product.First.Feature, product.Second.Feature], row => product.At(row.Levels))
        );
        var subsets = model.Random.Cells.Select(cells =>
            Term(cells.Partitions.Select(own => own.Feature), row => cells.At(row.Levels))
        );
        var words = model.Random.Vectors.Select(vector => Term([sample.Vectors[vector.Vector].Feature], vector.At));
        return products.Concat(subsets).Where(term => term.Features.Length > 1).Concat(words);
    }
}
