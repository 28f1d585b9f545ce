using ChoquetML.Core.Auto.Kernels;

namespace ChoquetML.Core.Auto.Model;

/// <summary>Finds the training rows that explain an <see cref="AutoModel"/>'s answer.</summary>
internal sealed class AutoNeighbors(AutoModel model)
{
    // Ties can list many more rows than were asked for.
    private const int MostSolvedRows = 240;

    public Neighbor[] Find(float[] row) => model.Index.Search(model.Distance.PointOf(row), model.NumberOfNeighbors, model.Ties);

    /// <summary>The nearest rows with their shares. Equal rows divide one share by their weights.</summary>
    public (Neighbor Neighbor, double Vote)[] Votes(float[] row, double[] levels)
    {
        var neighbors = Find(row);
        var parts = model.Stack.Learners.Parts;
        var members = model.Distinct.Members;
        int[] solved = [.. neighbors.Select(neighbor => members.GroupOf[neighbor.Row]).Distinct().Take(MostSolvedRows)];
        var points = new RowMatrix<double>(solved.Length, parts.Space.Count);
        for (int place = 0; place < solved.Length; place++)
        {
            model.Index.PointOfRow(members.First(solved[place])).CopyTo(points[place]);
        }

        double[] query = new double[points.Columns];
        parts.Space.Place(levels, query);
        double[] shares = KrigingWeights.Of(query, points, Rows.Take(model.FitWeights, solved), parts.Processes[0].Kernel);
        var shareOfWeight = solved
            .Zip(shares, (distinct, share) => (distinct, share / model.Distinct.Totals[distinct]))
            .ToDictionary();
        double[] weights = model.Training.Outcomes.Weights;
        return
        [
            .. neighbors.Select(neighbor =>
                (neighbor, weights[neighbor.Row] * shareOfWeight.GetValueOrDefault(members.GroupOf[neighbor.Row]))
            ),
        ];
    }

    public Neighbor? NearestOutside(float[] row, int label) =>
        model.Index.Search(model.Distance.PointOf(row), 1, TieRule.First, other =>
            model.Training.Outcomes.ClassOf(other) != label
        )
            is [var nearest]
            ? nearest
            : null;
}
