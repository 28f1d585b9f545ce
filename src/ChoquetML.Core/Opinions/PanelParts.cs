using ChoquetML.Core.Effects;
using ChoquetML.Core.Gaps;
using ChoquetML.Core.Solving;

namespace ChoquetML.Core.Opinions;

/// <summary>What the opinions are made of, for classes and for numbers alike.</summary>
/// <param name="Space">The learned gaps.</param>
/// <param name="Effects">One for each output.</param>
/// <param name="Votes">The first are on the labels; further ones are on what the effects leave over.</param>
/// <param name="Couplings">The features that act together.</param>
internal sealed record PanelParts(Space Space, Effect[] Effects, SolvedVotes[] Votes, Coupling[] Couplings)
{
    public static PanelParts Read(ModelReader reader, double[][] levels, int outputs, int voteSets)
    {
        var space = Space.Read(reader, levels.Length);
        var points = space.Place(levels);
        return new PanelParts(
            space,
            [.. Enumerable.Range(0, outputs).Select(_ => Effect.Read(reader, levels.Length))],
            [.. Enumerable.Range(0, voteSets).Select(_ => SolvedVotes.Read(reader, space, points, outputs))],
            Coupling.Read(reader, levels.Length)
        );
    }

    public void Write(ModelWriter writer)
    {
        Space.Write(writer);
        Array.ForEach(Effects, effect => effect.Write(writer));
        Array.ForEach(Votes, votes => votes.Write(writer));
        writer.List(Couplings, coupling => coupling.Write(writer));
    }
}
