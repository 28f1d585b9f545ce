namespace ChoquetML;

/// <summary>What a self-tuned model has learned that one feature does on its own, before the rows vote.</summary>
public sealed class EffectCurve
{
    private const int MostPoints = 41;
    private const int FewestTexts = 5;

    private EffectCurve(FeatureInfo feature, string? className, FeatureValue[] values, double[] effects)
    {
        Feature = feature;
        ClassName = className;
        Values = Array.AsReadOnly(values);
        Effects = Array.AsReadOnly(effects);
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>The class that the curve is for; null for regression. Of two classes, only the second has curves.</summary>
    public string? ClassName { get; }

    /// <summary>Training values: evenly spaced quantiles in ascending order, or the commonest categories or repeated texts. A missing value comes last.</summary>
    public IReadOnlyList<FeatureValue> Values { get; }

    /// <summary>What each value adds to the class's log-odds, or to the number, against an average row. Copies share one effect.</summary>
    public IReadOnlyList<double> Effects { get; }

    internal static IEnumerable<EffectCurve> Of(ModelContents model, int feature)
    {
        var (fitted, info) = (model.Fitted, model.Layout.Features[feature]);
        var values = fitted.Training.Values;
        if (info.Kind == FeatureKind.Embedding || fitted.EffectsOf(values[0], feature).Length == 0)
        {
            return [];
        }

        int[] rows = RowsToShow(values.Column(feature), info.Kind);
        if (info.Kind == FeatureKind.Text && rows.Length < FewestTexts)
        {
            return [];
        }

        double[][] effects = Array.ConvertAll(rows, row => fitted.EffectsOf(values[row], feature));
        var shown = Array.ConvertAll(rows, row =>
            info.IsVector ? FeatureValue.OfRow(model, values[row])[feature] : FeatureValue.Of(values[row, feature], info)
        );
        EffectCurve CurveOf(int slot) =>
            new(info, model.Labels.Names.ElementAtOrDefault(slot), shown, Array.ConvertAll(effects, point => point[slot]));
        return Enumerable.Range(0, model.ScoreCount).Where(slot => !double.IsNaN(effects[0][slot])).Select(CurveOf);
    }

    private static int[] RowsToShow(float[] column, FeatureKind kind)
    {
        int[] known = [.. Enumerable.Range(0, column.Length).Where(row => !float.IsNaN(column[row])).OrderBy(row => column[row])];
        var byValue = known.GroupBy(row => column[row]).ToArray();
        var repeated = byValue.Where(same => kind == FeatureKind.Category || same.Count() > 1);
        var commonest = repeated.OrderByDescending(same => same.Count()).Take(MostPoints);
        int Quantile(int point) => known[(long)point * (known.Length - 1) / (MostPoints - 1)];
        var rows =
            kind != FeatureKind.Number ? commonest.Select(same => same.First())
            : byValue.Length <= MostPoints ? byValue.Select(same => same.First())
            : Enumerable.Range(0, MostPoints).Select(Quantile).DistinctBy(row => column[row]);
        return known.Length < column.Length ? [.. rows, Array.FindIndex(column, float.IsNaN)] : [.. rows];
    }
}
