using ChoquetML.Inference;

namespace ChoquetML.Featurization;

/// <summary>Makes the encoders of some findings. A date or a time gets the parts that its rows and the label call for.</summary>
internal sealed class EncoderChooser(CellSource source, Finding[] features, LabelFinding? label, FeaturizerSettings settings)
{
    private readonly HashSet<string> _names = [.. features.Select(finding => finding.Name)];

    /// <summary>A schema for some of the rows that it was inferred from, as a fold needs.</summary>
    /// <remarks>Kinds, formats and classes stay. Categories, words and the parts of dates come from these rows alone.</remarks>
    public static TableSchema Refit(TableSchema whole, Table rows, FeaturizerSettings settings)
    {
        var source = rows.Source with { Tell = _ => { } };
        Finding FindingOf(ColumnEncoder encoder)
        {
            var column = rows.Schema[encoder.Name];
            var values = encoder as ValueEncoder;
            var collector = new ColumnCollector(column, new(source, column.Name, ColumnOrigin.Of(column)), values?.Format);
            if (encoder.Role != ColumnRole.Number)
            {
                ColumnCollector.Fill(rows, [collector], rows.Lines, settings.Cancellation);
            }

            return values is null
                ? TextFeatures.Find(collector.Cells, encoder.Role, asValues: null, whole.Label is not null, settings.KeepsWords)
                : Finding.OfValues(collector.Cells, values.Format, collector.Values()) with
                {
                    Codes = values.Codes,
                    ShowsMark = values.KnowsMark,
                };
        }

        Finding[] features = [.. whole.Encoders.Select(FindingOf).Where(finding => finding.Reason is null)];
        var chooser = new EncoderChooser(source, features, whole.Label?.FindingIn(rows), settings);
        return whole with { Encoders = chooser.EncodersFor(rows.Schema) };
    }

    public ColumnEncoder[] EncodersFor(DataViewSchema input)
    {
        int texts = features.Count(finding => finding.Texts is not null);
        ColumnEncoder EncoderOf(Finding finding) =>
            finding.Format is not null ? OfValues(finding)
            : finding.Texts is not null
                ? TextEncoder.Of(finding, texts, () => PartNames.OfFirstNumber(finding.Name, _names), settings.Cancellation)
            : finding.Categories is { } categories ? new CategoryEncoder(finding.Name, categories, finding.Origin.Missing)
            : VectorEncoder.Of(input[finding.Name]);
        return features.Length > 0
            ? Array.ConvertAll(features, EncoderOf)
            : throw source.Unusable(
                $"no column is left to learn from. Check {Advice.IgnoredColumns()}, or keep a text column with {Advice.CategoricalColumns()}."
            );
    }

    private ValueEncoder OfValues(Finding column)
    {
        var format = column.Format!;
        int[] known = [.. Enumerable.Range(0, column.Seconds.Length).Where(row => !double.IsNaN(column.Seconds[row]))];
        double origin = (double)format.Origin;
        double[] seconds = Array.ConvertAll(known, row => column.Seconds[row] + origin);
        ValueFeature FeatureOf(ValuePart part, bool isIdle)
        {
            var conversion = new ColumnConversion(PartNames.Of(column.Name, part, _names), column.Name, format, part);
            var days = part == ValuePart.Weekday ? known.Select(row => (DayOfWeek)conversion.Apply(column.Seconds[row])) : [];
            return new(conversion, [.. days.Distinct().OrderBy(day => day.ToString(), StringComparer.Ordinal)], isIdle);
        }

        if (format.Kind != ValueKind.Date)
        {
            ValuePart[] parts =
                format.Kind == ValueKind.Time && Cycle.AreTimesOfDay(seconds) && !NameHints.IsDuration(column.Name)
                    ? Cycle.Day.Parts
                    : [ValuePart.Amount];
            return new(column.Name, Array.ConvertAll(parts, part => FeatureOf(part, isIdle: false)), column.Codes)
            {
                KnowsMark = column.ShowsMark,
            };
        }

        var follows = label is null
            ? _ => true
            : CycleEvidence.TestOf(seconds, Array.ConvertAll(known, row => label.Values[row]), label.AreClasses);
        var cyclic =
            from cycle in Cycle.SpannedBy(seconds)
            let isIdle = !follows(cycle)
            where settings.KeepsIdleCycles || !isIdle
            from part in cycle.Parts
            select FeatureOf(part, isIdle);
        return new(column.Name, [FeatureOf(ValuePart.Amount, isIdle: false), .. cyclic], column.Codes);
    }
}
