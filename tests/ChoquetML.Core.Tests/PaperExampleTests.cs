namespace ChoquetML.CoreTests;

/// <summary>Every worked value in the paper. Tolerances follow its printed digits.</summary>
public class PaperExampleTests
{
    private const double TwoDigits = 0.00501;

    private static readonly double[][] Patients =
    [
        [0, 0.9, 0.9],
        [0.9, 0.95, 0.95],
        [0, 1, 0],
        [0.9, 0, 0],
    ];
    private static readonly int[] Cold = [1, 1, 0, 0];

    // Tables run through ∅, {1}, {2}, {1,2}, {3}, {1,3}, {2,3}, all.
    private static readonly MonotoneMeasure Expert = MonotoneMeasure.FromTable(0, 0.1, 0.2, 0.2, 0.2, 0.2, 0.5, 1);

    private static MonotoneMeasure Gamma => FuzzyRough.Gamma(Patients, Cold);

    [Fact]
    public void ExpertMeasureHasTheStatedShapleyValues() =>
        Near.Equal([0.2, 0.4, 0.4], Expert.ShapleyValues().Select(value => value.Value));

    [Fact]
    public void Table2aNonAdditiveMeasure() =>
        Near.Equal([0.135, 0.21, 0.9, 0.23, 0.475, 0.2], UpperTriangle(new ChoquetDistance(Expert)));

    // The paper divides the counting measure by 3, and misprints (x4, x2) as 0.66.
    [Fact]
    public void Table2bCountingMeasure() =>
        Near.Equal(
            [0.33, 0.33, 0.9, 0.63, 0.63, 0.63],
            UpperTriangle(new ChoquetDistance(MonotoneMeasure.Counting(3).Normalize())),
            TwoDigits
        );

    [Fact]
    public void Table2cAdditiveMeasure() =>
        Near.Equal(
            [0.22, 0.4, 0.9, 0.58, 0.76, 0.58],
            UpperTriangle(new ChoquetDistance(MonotoneMeasure.Additive(0.2, 0.4, 0.4)))
        );

    [Fact]
    public void GammaOfThePatients() => Near.Equal([0, 0, 1.1, 2.0, 3.65, 3.65, 3.65, 3.65], Gamma.ToTable(), 1e-6);

    [Fact]
    public void DualOfGamma() => Near.Equal([0, 0, 0, 0, 1.65, 2.55, 3.65, 3.65], Gamma.Dual().ToTable(), 1e-6);

    [Fact]
    public void SymmetricGamma() => Near.Equal([0, 0, 0.55, 1.0, 2.65, 3.1, 3.65, 3.65], Gamma.Symmetrize().ToTable(), 1e-6);

    [Theory]
    [InlineData(0.0, new[] { 0.18, 3.28, 3.29, 3.47, 3.47, 1.91 })]
    [InlineData(0.5, new[] { 0.18, 2.48, 3.29, 2.95, 3.47, 0.96 })]
    [InlineData(1.0, new[] { 0.18, 1.69, 3.29, 2.43, 3.47, 0.00 })]
    public void Tables3And4AlphaChoquetDistances(double alpha, double[] expected) =>
        Near.Equal(expected, UpperTriangle(new ChoquetDistance(Gamma, alpha)), TwoDigits);

    [Fact]
    public void OnlyTheExpertMeasureGivesX3ANeighborOfItsOwnClass()
    {
        Assert.Equal(3, new NeighborIndex(Patients, new ChoquetDistance(Expert)).SearchAround(2, 1)[0].Row);
        Assert.Equal(
            0,
            new NeighborIndex(Patients, new ChoquetDistance(MonotoneMeasure.Additive(0.2, 0.4, 0.4))).SearchAround(2, 1)[0].Row
        );
    }

    [Fact]
    public void TheExpertDistanceBreaksTheTriangleInequality()
    {
        var distance = new ChoquetDistance(Expert);
        Assert.True(
            distance.Between(Patients[0], Patients[3])
                > distance.Between(Patients[0], Patients[2]) + distance.Between(Patients[2], Patients[3])
        );
        Assert.False(Expert.IsSubmodular());
    }

    private static IEnumerable<double> UpperTriangle(ChoquetDistance distance)
    {
        double[,] matrix = new NeighborIndex(Patients, distance).PairwiseDistances();
        return from i in Enumerable.Range(0, 4) from j in Enumerable.Range(i + 1, 3 - i) select matrix[j, i];
    }
}
