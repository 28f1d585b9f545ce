using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Html;

/// <summary>Table cells with bars from a common zero: blue to the right, and orange to the left.</summary>
internal sealed class SignedBars(IEnumerable<double> amounts)
{
    private readonly double _low = amounts.Append(0).Min();
    private readonly double _high = amounts.Append(0).Max();

    public Markup Cell(double amount) =>
        Markup.Of(
            $"""<td class="track"><div class="signed"><i style="left:{Percent(-_low):0.#}%"></i><div class="bar {(amount < 0 ? "other" : "")}" style="margin-left:{Percent(Math.Min(0, amount) - _low):0.#}%;width:{Percent(Math.Abs(amount)):0.#}%"></div></div></td>"""
        );

    private double Percent(double length) => _high > _low ? 100 * length / (_high - _low) : 0;
}
