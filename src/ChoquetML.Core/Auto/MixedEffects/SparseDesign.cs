namespace ChoquetML.Core.Auto.MixedEffects;

/// <summary>What the random effects of all outputs share: the folds, the columns of the vectors, and the rows that are searched.</summary>
internal sealed class SparseDesign(Sample sample, int seed)
{
    private const int MostSearchedRows = 30_000;

    private readonly Lazy<SparseColumns[]> _vectors = new(() =>
        Array.ConvertAll(sample.Vectors, own => SparseColumns.Of(own.Rows, own.Length))
    );

    public Sample Sample => sample;

    public int Seed { get; } = seed;

    /// <summary>Each row's fold. No group is split.</summary>
    public int[] FoldOf { get; } = FoldsOf(sample.Groups ?? Sorting.Identity(sample.Count), seed);

    public int[] Searched { get; } = Rows.Draw(sample.Count, MostSearchedRows, seed);

    public SparseColumns[] Vectors => _vectors.Value;

    private static int[] FoldsOf(int[] units, int seed)
    {
        var inTurn = Rows.Take(units, Sorting.Shuffled(units.Length, new Random(seed))).Distinct();
        var foldOfUnit = inTurn.Select((unit, turn) => (unit, turn % CrossFittedRegression.Folds)).ToDictionary();
        return Array.ConvertAll(units, unit => foldOfUnit[unit]);
    }
}

/// <summary>A matrix in compressed sparse column form.</summary>
/// <param name="Starts">Where each column starts among the entries, and where the last one ends.</param>
/// <param name="Rows">The row of each entry.</param>
/// <param name="Values">The value of each entry; null if all are 1.</param>
internal sealed record SparseColumns(int[] Starts, int[] Rows, float[]? Values)
{
    public int Count => Starts.Length - 1;

    /// <summary>An indicator column for each group.</summary>
    public static SparseColumns Of(Grouping groups) => new(groups.Starts, groups.Members, null);

    /// <summary>The matrix that has these rows.</summary>
    public static SparseColumns Of(SparseVector[] rows, int columns)
    {
        int[] starts = new int[columns + 1];
        foreach (var row in rows)
        {
            foreach (int slot in row.Slots)
            {
                starts[slot + 1]++;
            }
        }

        for (int column = 0; column < columns; column++)
        {
            starts[column + 1] += starts[column];
        }

        var matrix = new SparseColumns(starts, new int[starts[^1]], new float[starts[^1]]);
        int[] next = starts[..^1];
        for (int row = 0; row < rows.Length; row++)
        {
            var (slots, values) = rows[row];
            for (int place = 0; place < slots.Length; place++)
            {
                matrix.Rows[next[slots[place]]] = row;
                matrix.Values![next[slots[place]]] = values[place];
                next[slots[place]]++;
            }
        }

        return matrix;
    }
}
