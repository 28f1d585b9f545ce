using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Models;

/// <summary>Chooses a model's features: each column once, and a date or time in the parts that the training rows call for.</summary>
internal static class FeaturePlan
{
    /// <param name="table">The columns.</param>
    /// <param name="rows">The training rows. No other row has a say.</param>
    /// <param name="keepsIdleCycles">Whether the trainer can itself ignore a cycle that the label does not follow.</param>
    public static List<ModelFeature> Of(Table table, int[] rows, bool keepsIdleCycles)
    {
        var names = table.Features.Select(column => column.Name).ToHashSet();
        var features = new List<ModelFeature>();
        foreach (var (column, source) in table.Features.Zip(TableSchema.Of(table).Features))
        {
            var parts = column is TimeColumn times ? PartsOf(times, table.Label!, rows, keepsIdleCycles) : [ValuePart.Amount];
            foreach (var part in parts)
            {
                string name = part == ValuePart.Amount ? column.Name : Unused($"{column.Name} ({Describe(part)})", names);
                features.Add(new(source, source.Format is { } format ? new(name, column.Name, format, part) : null));
            }
        }

        return features;
    }

    /// <summary>A name that is not taken yet; it is added to those that are.</summary>
    public static string Unused(string wanted, HashSet<string> taken) => taken.Add(wanted) ? wanted : Unused(wanted + "_", taken);

    private static ValuePart[] PartsOf(TimeColumn column, Column label, int[] rows, bool keepsIdleCycles)
    {
        int[] known = Array.FindAll(rows, row => !column.IsMissing(row));
        double origin = (double)column.Format!.Origin;
        double[] seconds = Array.ConvertAll(known, row => column.Seconds[row] + origin);
        if (column.Format.Kind != ValueKind.Date)
        {
            return Cycle.AreTimesOfDay(seconds) && !NameHints.IsDuration(column.Name) ? Cycle.Day.Parts : [ValuePart.Amount];
        }

        var cycles = Cycle
            .SpannedBy(seconds)
            .Where(cycle => keepsIdleCycles || CycleEvidence.IsFound(cycle, seconds, label, known));
        return [ValuePart.Amount, .. cycles.SelectMany(cycle => cycle.Parts)];
    }

    private static string Describe(ValuePart part) =>
        part switch
        {
            ValuePart.DaysFromJanuary => "season: days from 1 Jan",
            ValuePart.DaysFromApril => "season: days from 1 Apr",
            ValuePart.Weekday => "weekday",
            ValuePart.HoursFromMidnight => "hours from 00:00",
            _ => "hours from 06:00",
        };
}
