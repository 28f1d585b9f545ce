using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Sparse;

/// <summary>What the random effects of all outputs share: the folds, the columns of the vectors, and the rows that are searched.</summary>
internal sealed class SparseDesign
{
    private const int MostSearchedRows = 30_000;

    private readonly Lazy<SparseColumns[]> _vectors;

    public SparseDesign(Sample sample, int seed)
    {
        Sample = sample;
        Seed = seed;
        int[] units = sample.Groups ?? Sorting.Identity(sample.Count);
        int[] shuffled = Sorting.Shuffled(sample.Count, new Random(seed));
        var foldOfUnit = Rows.Take(units, shuffled)
            .Distinct()
            .Select((unit, turn) => (unit, turn % CrossFittedRegression.Folds))
            .ToDictionary();
        FoldOf = Array.ConvertAll(units, unit => foldOfUnit[unit]);
        Searched = Rows.Draw(sample.Count, MostSearchedRows, seed);
        _vectors = new(() => Array.ConvertAll(sample.Vectors, own => SparseColumns.Of(own.Rows, own.Length)));
    }

    public Sample Sample { get; }

    public int Seed { get; }

    /// <summary>Each row's fold. No group is split.</summary>
    public int[] FoldOf { get; }

    public int[] Searched { get; }

    public SparseColumns[] Vectors => _vectors.Value;
}
