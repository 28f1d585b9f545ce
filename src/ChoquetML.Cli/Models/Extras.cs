namespace ChoquetML.Cli.Models;

/// <summary>What is wanted of each prediction besides its scores.</summary>
/// <param name="Neighbors">The training rows that voted.</param>
/// <param name="Coverage">The chance that an interval or a class set is to have; null for none.</param>
/// <param name="Novelty">How strange the row is.</param>
/// <param name="EachClass">Whether class sets are to have their chance among the rows of each class.</param>
/// <param name="Probabilities">Each class's probability whatever the objective, if there are classes.</param>
/// <param name="Reasons">How many of the largest pushes to give; 0 for none.</param>
internal readonly record struct Extras(
    bool Neighbors = false,
    double? Coverage = null,
    bool Novelty = false,
    bool EachClass = true,
    bool Probabilities = false,
    int Reasons = 0
)
{
    /// <summary>A row whose novelty is above this is called strange.</summary>
    public const float Strange = 0.95f;

    public ChoquetKnnTransformer ApplyTo(ChoquetKnnTransformer knn) =>
        knn.WithOutputNeighbors(Neighbors)
            .WithCoverage(Coverage)
            .WithCoverEachClass(EachClass)
            .WithOutputNovelty(Novelty)
            .WithOutputFeatureContributions(Reasons > 0)
            .WithOutputProbabilities(Probabilities && knn.Model.ClassNames.Count > 0);
}
