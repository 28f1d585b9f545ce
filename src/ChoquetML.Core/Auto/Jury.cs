using ChoquetML.Core.Blending;
using ChoquetML.Core.Opinions;

namespace ChoquetML.Core.Auto;

/// <summary>All that decides a prediction.</summary>
/// <param name="Panel">The opinions.</param>
/// <param name="Blend">How they are put together.</param>
/// <param name="EqualRows">The say of the rows that equal a query, if repeats in training showed it to help.</param>
/// <param name="LeftOut">How the blend did on rows that it had not seen.</param>
internal sealed record Jury(Panel Panel, IBlend Blend, EqualRowVote? EqualRows, LeftOutAnswers LeftOut)
{
    public static Jury Read(ModelReader reader, Recipe recipe, DistinctRows distinct, double[][] levels) =>
        new(
            recipe.ReadPanel(reader, levels),
            recipe.ReadBlend(reader),
            reader.Flag("equal rows")
                ? new EqualRowVote(levels, distinct.Totals, distinct.Truth(recipe), reader.Number("equal rows"))
                : null,
            LeftOutAnswers.Read(reader, distinct.Count, recipe.Width)
        );

    public void Write(ModelWriter writer)
    {
        Panel.Write(writer);
        Blend.Write(writer);
        writer.Flag(EqualRows is not null);
        if (EqualRows is not null)
        {
            writer.Number(EqualRows.Others);
        }

        LeftOut.Write(writer);
    }
}
