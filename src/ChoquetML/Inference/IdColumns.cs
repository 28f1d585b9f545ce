namespace ChoquetML.Inference;

/// <summary>Finds the columns of whole numbers that only count the rows or tell them apart.</summary>
internal static class IdColumns
{
    private const int FewestRowsByName = 5;
    private const int FewestRowsByValues = 20;
    private const double NearlyAll = 0.9;
    private const double MostOfAnUnnamedId = 0.85;

    /// <summary>The findings with the running indexes and ids left out. If nothing else is left, they stay.</summary>
    public static Finding[] LeaveOut(CellSource source, Finding[] findings, Func<string, bool> isStated)
    {
        var verdicts = Array.ConvertAll(findings, finding =>
            finding.Format is null || isStated(finding.Name) ? null : Judge(finding)
        );
        bool leavesSome = verdicts.Count(verdict => verdict?.IsSure == true) < findings.Count(finding => finding.Reason is null);
        Finding Follow(Finding finding, Verdict verdict)
        {
            var cells = new CellColumn(source, finding.Name, finding.Origin);
            string keep = Advice.NumericColumns(finding.Name);
            if (verdict.IsSure && leavesSome)
            {
                return Finding.LeftOut(cells, $"it looks like {verdict.Likeness}", $"Pass {keep} to keep it.");
            }

            cells.Warn(
                $"looks like {verdict.Likeness} but is used as a feature. Pass {Advice.IgnoredColumns(finding.Name)} to leave it out, or {keep} to confirm."
            );
            return finding;
        }

        return [.. findings.Zip(verdicts, (finding, verdict) => verdict is null ? finding : Follow(finding, verdict))];
    }

    private static Verdict? Judge(Finding column)
    {
        double[] values = column.Keys;
        if (values.Length < FewestRowsByName || NameHints.IsQuantity(column.Name))
        {
            return null;
        }

        bool isFirst = column.Origin.Position == 0;
        bool rises = values.Skip(1).Zip(values).All(pair => pair.First > pair.Second);
        if (!isFirst && !rises && !NameHints.IsId(column.Name))
        {
            return null;
        }

        double different = values.Where(value => !double.IsNaN(value)).Distinct().Count() / (double)values.Length;
        double[] steps = [.. values.Skip(1).Zip(values, (value, before) => value - before)];
        bool counts = steps.AsSpan().Count(1) >= NearlyAll * steps.Length;
        bool isLong = values.Length >= FewestRowsByValues;

        // pandas and R leave the header's cell above their index empty. It starts again where two tables were joined.
        bool isUnnamed = isFirst && (column.Origin.Heading == ColumnHeading.Blank || column.Name == "Unnamed: 0");

        // A split leaves gaps in a running index, but it still rises from about 0 to about the number of rows.
        bool numbersTheRows =
            column.Format!.Origin == 0
            && different == 1
            && ((counts && values[0] is 0 or 1) || (rises && IsThinnedIndex(values, steps)));
        bool isSure =
            (isUnnamed && counts)
            || ((isUnnamed || NameHints.IsId(column.Name)) && different >= NearlyAll)
            || (isFirst && isLong && numbersTheRows);
        bool isLikely =
            isLong && (rises || (isFirst && column.Origin.Heading == ColumnHeading.Absent && different > MostOfAnUnnamedId));
        string likeness =
            counts || numbersTheRows ? "a running index" : Text.Of($"an id (whole numbers, {100 * different:0.#}% different)");
        return isSure || isLikely ? new(likeness, isSure) : null;
    }

    private static bool IsThinnedIndex(double[] values, double[] steps) =>
        values[0] >= 0 && values[0] <= 1 + steps.Max() && steps.AsSpan().Count(1) * 2 >= steps.Length;

    private sealed record Verdict(string Likeness, bool IsSure);
}
