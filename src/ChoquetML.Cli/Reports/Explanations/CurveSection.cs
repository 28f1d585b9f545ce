using System.Globalization;
using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>A self-tuned model's effect curves, all on one scale so that their heights compare.</summary>
internal sealed class CurveSection
{
    private const int MostFeatures = 12;
    private const int MostCategories = 8;
    private const int Size = 100;

    private readonly Explanation _explanation;
    private readonly string?[] _classes;
    private readonly IGrouping<FeatureInfo, EffectCurve>[] _features;
    private readonly double[] _effects;

    private CurveSection(Explanation explanation)
    {
        _explanation = explanation;
        var curves = explanation.Measure.EffectCurves;
        _classes = [.. curves.Select(curve => curve.ClassName).Distinct().Take(Palette.Lines.Length)];
        _features =
        [
            .. curves.Where(curve => _classes.Contains(curve.ClassName)).GroupBy(curve => curve.Feature).Take(MostFeatures),
        ];
        _effects = [0, .. _features.SelectMany(feature => feature).SelectMany(curve => curve.Effects)];
    }

    public static Markup Of(Explanation explanation) =>
        explanation.Measure.EffectCurves.Count == 0 ? Markup.Empty : new CurveSection(explanation).Section();

    private static string Height(double effect) => (effect > 0 ? "+" : "") + Wording.Significant(effect, 2);

    private Markup Section()
    {
        string subject = _classes switch
        {
            [null] => "the prediction",
            [{ } only] => $"the log-odds of {Wording.Quote(only)}",
            _ => "the log-odds of each class",
        };
        var key =
            _classes.Length < 2
                ? []
                : _classes.Select(
                    (name, place) => Markup.Of($"""<li><i style="background:{ColorOf(place)}"></i><span>{name}</span></li>""")
                );
        var charts = _features.Select(feature =>
            Markup.Of(
                $"<div><h3>{_explanation.NameOf(feature.Key)}</h3>{(feature.Key.Kind != FeatureKind.Number ? Categories([.. feature]) : Lines([.. feature]))}</div>"
            )
        );
        return Page.Section(
            "Effect curves",
            $"What each value adds to {subject} on its own, before the rows vote. The most important features come first, and all have the same scale.",
            Markup.Of($"""<ul class="lines across">{key}</ul><div class="columns curves">{charts}</div>""")
        );
    }

    private string ColorOf(int place) => _classes.Length == 1 ? Palette.Blue : Palette.Lines[place];

    private string ValueAt(EffectCurve curve, int point) =>
        Explanation.Format(_explanation.ValueOf(curve.Values[point], curve.Feature));

    private double Down(double effect) =>
        _effects.Max() > _effects.Min() ? Size * (_effects.Max() - effect) / (_effects.Max() - _effects.Min()) : Size / 2.0;

    private Markup Categories(EffectCurve[] curves)
    {
        var scale = new SignedBars(_effects);
        Markup[] Cells(int point) =>
            curves is [var only]
                ? [Page.Cell(Height(only.Effects[point])), scale.Cell(only.Effects[point])]
                :
                [
                    .. curves.Select(
                        (curve, place) =>
                            Markup.Of($"""<td style="color:{ColorOf(place)}">{Wording.Signed(curve.Effects[point], 1)}</td>""")
                    ),
                ];
        var strongest = Enumerable
            .Range(0, curves[0].Values.Count)
            .OrderByDescending(point => curves.Max(curve => Math.Abs(curve.Effects[point])))
            .Take(MostCategories);
        return Page.Table(
            [],
            strongest
                .OrderByDescending(point => curves[0].Effects[point])
                .Select(point => Page.Row(ValueAt(curves[0], point), Cells(point))),
            "bars"
        );
    }

    /// <summary>The points are quantiles, and are evenly spaced so that a long tail does not crowd the others.</summary>
    private Markup Lines(EffectCurve[] curves)
    {
        var first = curves[0];
        int known = first.Values.Count(value => !float.IsNaN(value.Number));
        string Points(EffectCurve curve) =>
            string.Join(
                ' ',
                Enumerable
                    .Range(0, Math.Max(2, known))
                    .Select(point =>
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{Size * point / Math.Max(1.0, known - 1):0.#},{Down(curve.Effects[Math.Min(point, Math.Max(0, known - 1))]):0.#}"
                        )
                    )
            );
        var lines = curves.Select(
            (curve, place) => Markup.Of($"""<polyline points="{Points(curve)}" stroke="{ColorOf(place)}"/>""")
        );
        int[] marked =
            known == 0 ? []
            : known % 2 == 1 || known > MostCategories ? [0, known / 2, known - 1]
            : [0, known - 1];
        var ticks = marked.Distinct().Select(point => Markup.Of($"<span>{ValueAt(first, point)}</span>"));
        string missing =
            known < first.Values.Count ? $"Missing: {string.Join(", ", curves.Select(curve => Height(curve.Effects[^1])))}" : "";
        return Markup.Of(
            $"""
            <div class="curve"><div class="heights"><span>{Height(_effects.Max())}</span><span>{Height(_effects.Min())}</span></div>
            <svg viewBox="0 0 {Size} {Size}" preserveAspectRatio="none" role="img" aria-label="The effect of {_explanation.NameOf(
                first.Feature
            )}">
            <polyline class="zero" points="0,{Down(0):0.#} {Size},{Down(0):0.#}"/>{lines}</svg>
            <div class="ticks">{ticks}</div></div><p class="caption">{missing}</p>
            """
        );
    }
}
