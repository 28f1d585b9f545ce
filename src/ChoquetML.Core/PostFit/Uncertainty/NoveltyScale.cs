namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>Novelty detection: the rank of a query's k-distance among those of training rows, each without its group.</summary>
internal sealed class NoveltyScale
{
    /// <summary>A row whose novelty is above this is called strange.</summary>
    public const double Strange = 0.95;

    private const double Budget = 4e9;
    private const int FewestRows = 200;
    private const int MostRows = 2000;
    private const int RowsForUsualContributions = 20;

    // The features that are named make up this much of what a row has over the usual distance.
    private const double ShareToExplain = 0.7;

    private readonly NeighborhoodFinder _finder;
    private readonly double[] _kDistances;

    /// <param name="count">The size of the sample; as many as a few seconds allow by default.</param>
    public NoveltyScale(NeighborhoodFinder finder, Execution execution, int? count = null)
    {
        _finder = finder;
        int[] rows = Sample(count ?? QueryCosts.Afford(Budget, finder.Model.Costs.Search, FewestRows, MostRows));
        double[] kDistances = new double[rows.Length];
        execution.For(rows.Length, place =>
            kDistances[place] = finder.OfRow(rows[place], finder.Without(rows[place]))?.KDistance ?? 0
        );
        Array.Sort(kDistances);
        _kDistances = kDistances;
    }

    public NoveltyScale(NeighborhoodFinder finder, ModelReader saved) =>
        (_finder, _kDistances) = (finder, saved.Array("novelty", null, 0, double.MaxValue));

    public void Write(ModelWriter writer) => writer.Array<double>(_kDistances);

    /// <summary>The share of the training rows that lie closer to their neighbours.</summary>
    public double Of(Neighborhood around)
    {
        double untied = around.KDistance * (1 - Tolerance.Tie);
        return Sorting.FirstWhere(_kDistances.Length, place => _kDistances[place] >= untied) / (double)_kDistances.Length;
    }

    /// <summary>The features that add most to a query's k-distance over what they usually add, the strongest first.</summary>
    public int[] Causes(ReadOnlySpan<float> query, Neighborhood around)
    {
        double[] excess = _finder.Contributions(_finder.Model.Distance.PointOf(query), around);
        int[] rows = Sample(RowsForUsualContributions);
        foreach (int row in rows)
        {
            if (_finder.OfRow(row, _finder.Without(row)) is { } usual)
            {
                double[] own = _finder.Contributions(_finder.Model.TrainingSearch.PointOfRow(row), usual);
                Vectors.AddScaled(excess, -1.0 / rows.Length, own);
            }
        }

        var raised = Enumerable.Range(0, excess.Length).Where(feature => excess[feature] > 0);
        int[] ranked = [.. raised.OrderByDescending(feature => excess[feature])];
        double wanted = ShareToExplain * ranked.Sum(feature => excess[feature]);
        int last = Sorting.FirstWhere(ranked.Length, place => ranked[..(place + 1)].Sum(feature => excess[feature]) >= wanted);

        // Copies are named together.
        return Array.FindAll(ranked, feature => excess[feature] >= excess[ranked[last]] * (1 - Tolerance.Tie));
    }

    private int[] Sample(int count) => Rows.Draw(_finder.Model.Training.Outcomes.Count, count, seed: 0);
}
