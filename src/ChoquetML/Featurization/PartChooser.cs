using ChoquetML.Cells;

namespace ChoquetML.Featurization;

/// <summary>Chooses the features of a column of values: a number as it is, and a date or time in the parts that its rows call for.</summary>
/// <param name="names">The names that features have so far.</param>
/// <param name="label">The label, if there is one.</param>
/// <param name="keepsIdleCycles">Whether a cycle that the label does not follow is only marked, and not left out.</param>
internal sealed class PartChooser(HashSet<string> names, LabelFinding? label, bool keepsIdleCycles)
{
    public ValueEncoder EncoderOf(Finding column)
    {
        var format = column.Format!;
        int[] known = [.. Enumerable.Range(0, column.Seconds.Length).Where(row => !double.IsNaN(column.Seconds[row]))];
        double origin = (double)format.Origin;
        double[] seconds = Array.ConvertAll(known, row => column.Seconds[row] + origin);
        ValueFeature FeatureOf(ValuePart part, bool isIdle)
        {
            var conversion = new ColumnConversion(PartNames.Of(column.Name, part, names), column.Name, format, part);
            var days = part == ValuePart.Weekday ? known.Select(row => (DayOfWeek)conversion.Apply(column.Seconds[row])) : [];
            return new(conversion, [.. days.Distinct().OrderBy(day => day.ToString(), StringComparer.Ordinal)], isIdle);
        }

        if (format.Kind != ValueKind.Date)
        {
            ValuePart[] parts =
                format.Kind == ValueKind.Time && Cycle.AreTimesOfDay(seconds) && !NameHints.IsDuration(column.Name)
                    ? Cycle.Day.Parts
                    : [ValuePart.Amount];
            return new(column.Name, Array.ConvertAll(parts, part => FeatureOf(part, isIdle: false)));
        }

        var follows = label is null
            ? _ => true
            : CycleEvidence.TestOf(seconds, Array.ConvertAll(known, row => label.Values[row]), label.AreClasses);
        var cyclic =
            from cycle in Cycle.SpannedBy(seconds)
            let isIdle = !follows(cycle)
            where keepsIdleCycles || !isIdle
            from part in cycle.Parts
            select FeatureOf(part, isIdle);
        return new(column.Name, [FeatureOf(ValuePart.Amount, isIdle: false), .. cyclic]);
    }
}
