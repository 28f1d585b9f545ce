using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.Gaps;
using ChoquetML.Core.Auto.Kernels;
using ChoquetML.Core.Auto.Levels;
using ChoquetML.Core.Auto.Sparse;

namespace ChoquetML.Core.Auto.Learners;

/// <summary>What the base learners are made of, for classes and for numbers alike.</summary>
/// <param name="Space">The learned gaps.</param>
/// <param name="Effects">One for each output.</param>
/// <param name="Processes">The first are on the labels; further ones are on what the effects leave over.</param>
/// <param name="Interactions">The features that act together.</param>
internal sealed record LearnerParts(Space Space, AdditiveModel[] Effects, GaussianProcess[] Processes, SubsetMass[] Interactions)
{
    // A subset is chosen among so many that it counts as this many tuned values.
    private const int ValuesOfSubset = 10;

    // An axis is centred and scaled, and one of its values is that of an unknown category.
    private const int FixedValuesOfTrait = 3;

    /// <summary>In regression, subsets with bins of numbers. They explain the same residuals as the second Gaussian process.</summary>
    public RandomEffects Steps { get; init; } = RandomEffects.None;

    /// <summary>About how many values were tuned with all labels in sight, which leaving one row out does not undo.</summary>
    public int TunedValues =>
        Space.Count
        + Space
            .Axes.Where(axis => axis.Kind == AxisKind.Trait)
            .Sum(axis => Math.Max(0, axis.Curve.Values.Distinct().Count() - FixedValuesOfTrait))
        + Interactions.Length
        + (
            ValuesOfSubset
            * Effects
                .Select(model => model.Random)
                .Append(Steps)
                .Sum(random => random.Cells.Count(cells => cells.Partitions.Length > 1))
        );

    public static LearnerParts Read(ModelReader reader, RowCoder coder, double[][] levels, int outputs, int voteSets)
    {
        var space = Space.Read(reader, levels.Length);
        var points = space.Place(levels);
        return new LearnerParts(
            space,
            [.. Enumerable.Range(0, outputs).Select(_ => AdditiveModel.Read(reader, coder))],
            [.. Enumerable.Range(0, voteSets).Select(_ => GaussianProcess.Read(reader, space, points, outputs))],
            SubsetMass.Read(reader, coder.Groups.Count)
        )
        {
            Steps = RandomEffects.Read(reader, coder),
        };
    }

    public void Write(ModelWriter writer)
    {
        Space.Write(writer);
        Array.ForEach(Effects, effect => effect.Write(writer));
        Array.ForEach(Processes, votes => votes.Write(writer));
        writer.List(Interactions, mass => mass.Write(writer));
        Steps.Write(writer);
    }
}
