using System.Runtime.CompilerServices;

namespace ChoquetML.Core.Opinions;

/// <summary>Asks a panel about one row after another, on one thread.</summary>
internal sealed class PanelAsker(Panel panel)
{
    private readonly double[] _point = new double[panel.Parts.Space.Count];
    private readonly double[] _raw = new double[panel.RawCount];
    private readonly double[] _scratch = new double[panel.Parts.Votes.Max(votes => votes.ScratchLength)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Ask(ReadOnlySpan<double> levels, Span<double> answers)
    {
        int outputs = panel.Parts.Effects.Length;
        for (int output = 0; output < outputs; output++)
        {
            _raw[output] = panel.Parts.Effects[output].At(levels);
        }

        panel.Parts.Space.Place(levels, _point);
        for (int set = 0; set < panel.Parts.Votes.Length; set++)
        {
            panel.Parts.Votes[set].Answer(_point, _scratch, _raw.AsSpan((set + 1) * outputs, outputs));
        }

        panel.Interpret(_raw, answers);
    }
}
