using ChoquetML.Core.Gaps;

namespace ChoquetML.Core.Opinions;

/// <summary>A panel, and each training row's answers had that row been left out.</summary>
internal sealed record FittedPanel(Panel Panel, Table<double> LeftOut);

/// <summary>The opinions of a model, before they are blended. Each gives a probability for every class, or one number.</summary>
internal abstract class Panel(PanelParts parts)
{
    public PanelParts Parts => parts;

    public abstract OpinionKind[] Kinds { get; }

    /// <summary>The number of answers of each opinion.</summary>
    public abstract int Width { get; }

    /// <summary>The effects' outputs, then those of each set of votes.</summary>
    public int RawCount => parts.Effects.Length * (1 + parts.Votes.Length);

    /// <summary>The model's measure: the sum of what its parts weigh the features by, each as far as it moves the predictions.</summary>
    public LearnedMeasure MeasureFor(double[] opinionShares, int features) =>
        new(
            parts.Space,
            [.. parts.Votes.Zip(SharesOfVotes(opinionShares), (votes, share) => (votes.Kernel.Weights, share))],
            parts.Couplings,
            features
        );

    public abstract void Interpret(ReadOnlySpan<double> raw, Span<double> answers);

    public virtual void Write(ModelWriter writer) => parts.Write(writer);

    /// <summary>This panel with the answers that some raw columns stand for.</summary>
    public FittedPanel With(double[][] rawColumns)
    {
        var answers = new Table<double>(rawColumns[0].Length, Kinds.Length * Width);
        double[] raw = new double[RawCount];
        for (int row = 0; row < answers.Rows; row++)
        {
            for (int column = 0; column < raw.Length; column++)
            {
                raw[column] = rawColumns[column][row];
            }

            Interpret(raw, answers[row]);
        }

        return new FittedPanel(this, answers);
    }

    /// <summary>How much each set of votes counts, given the shares of the opinions. They sum to 1.</summary>
    protected abstract double[] SharesOfVotes(double[] opinionShares);
}
