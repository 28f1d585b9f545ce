namespace ChoquetML.Cli.Experiments;

/// <summary>How each distance fared as redundant features were added.</summary>
/// <param name="Redundancy">What was added.</param>
/// <param name="Curves">One curve for each distance.</param>
internal sealed record StudyResult(Redundancy Redundancy, IReadOnlyList<StudyCurve> Curves);

/// <summary>One distance's results, by the number of extra features from 0.</summary>
/// <param name="Distance">The distance's name.</param>
/// <param name="Accuracy">The accuracy near the boundary, averaged over the repeats.</param>
/// <param name="ChangedPredictions">
/// How many predictions differ from those without extra features, summed over the repeats.
/// </param>
internal sealed record StudyCurve(string Distance, double[] Accuracy, int[] ChangedPredictions);

/// <summary>The class that a distance predicts in each cell of a grid over the unit square.</summary>
/// <param name="Distance">The distance's name.</param>
/// <param name="Duplicates">The number of copies of a2.</param>
/// <param name="Side">The number of cells along each axis.</param>
/// <param name="Classes">The classes, row by row from the top left.</param>
internal sealed record BoundaryMap(string Distance, int Duplicates, int Side, int[] Classes);
