namespace ChoquetML.Core.Common.Votes;

/// <summary>One neighbour, or several equal rows of one class, and its vote.</summary>
/// <param name="Point">The distinct point of the rows.</param>
/// <param name="Outcome">The class number, or the weighted mean target.</param>
/// <param name="Weight">The sum of the example weights.</param>
/// <param name="Distance">The distance from the query.</param>
internal record struct Voter(int Point, double Outcome, double Weight, double Distance)
{
    public double Vote { get; set; }
}
