using ChoquetML.Core.Common.Algebra;

namespace ChoquetML.Core.Auto.Kernels;

/// <summary>
/// Draws the minibatches that the kernel is learned on. Random ones show the broad trends. Neighbourhoods show what happens
/// between close rows, which is what a long table is predicted from.
/// </summary>
internal sealed class MinibatchSampler
{
    private const int BlockRows = 336;
    private const int MostRowsAsOneBlock = 500;
    private const int FewestRowsForNeighborhoods = 1000;

    private readonly RowMatrix<double> _points;
    private readonly Random _random;
    private readonly int[] _all;
    private readonly StripMatrix _strips = new();
    private int[] _deck = [];
    private int _dealt;

    public MinibatchSampler(RowMatrix<double> points, int seed)
    {
        _points = points;
        _random = new Random(seed);
        _all = Sorting.Identity(points.Rows);
        Kernel.Arrange(points, _all, _strips);
    }

    public bool DealsAllRows => _all.Length <= MostRowsAsOneBlock;

    /// <summary>The blocks of one step.</summary>
    public int[][] Next(Kernel kernel) =>
        DealsAllRows ? [_all] : [RandomBlock(), _all.Length < FewestRowsForNeighborhoods ? RandomBlock() : Neighborhood(kernel)];

    private int[] RandomBlock()
    {
        if (_dealt + BlockRows > _deck.Length)
        {
            _deck = Sorting.Shuffled(_all.Length, _random);
            _dealt = 0;
        }

        _dealt += BlockRows;
        return _deck[(_dealt - BlockRows).._dealt];
    }

    private int[] Neighborhood(Kernel kernel)
    {
        double[] distances = new double[WideKernels.Padded(_all.Length)];
        kernel.Weights.Distances(_points[_random.Next(_all.Length)], _strips, distances);
        return Sorting.Least(distances[.._all.Length], BlockRows);
    }
}
