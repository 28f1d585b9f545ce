namespace ChoquetML.Cli.Input.Tables;

/// <summary>Finds the columns of whole numbers that only count the rows or tell them apart.</summary>
internal static class IdColumns
{
    /// <summary>Ids show in the first rows as well as in all.</summary>
    public const int RowsToJudge = 10_000;

    private const int FewestRowsByName = 5;
    private const int FewestRowsByValues = 20;
    private const double NearlyAll = 0.9;
    private const double MostOfAnUnnamedId = 0.85;

    /// <summary>The features without the running indexes and ids. If nothing else is left, they stay.</summary>
    public static List<Column> LeaveOut(TableReader reader, List<Column> features, IReadOnlySet<int> statedNumeric)
    {
        var suspects = features
            .Where(column => !statedNumeric.Contains(column.Position))
            .Select(column => (Column: column, Verdict: Judge(reader, column)))
            .Where(each => each.Verdict is not null)
            .ToList();
        bool leavesSome = suspects.Count(each => each.Verdict!.IsSure) < features.Count;
        var leftOut = new HashSet<Column>();
        foreach (var (column, verdict) in suspects)
        {
            string subject = $"{reader.Name}: column {Wording.Quote(column.Name)}";
            if (verdict!.IsSure && leavesSome)
            {
                reader.Notices.Note(
                    $"{subject} is left out: it looks like {verdict.Likeness}. Pass --numeric {column.Position + 1} to keep it."
                );
                leftOut.Add(column);
            }
            else
            {
                reader.Notices.Warn(
                    $"{subject} looks like {verdict.Likeness} but is used as a feature. Pass --ignore {column.Position + 1} to leave it out, or --numeric {column.Position + 1} to confirm."
                );
            }
        }

        return features.FindAll(column => !leftOut.Contains(column));
    }

    /// <summary>The first values of a column of whole numbers without a unit, or null for any other column.</summary>
    public static float[]? WholeNumbers(Column column) =>
        column is NumberColumn { Format: null or { Kind: ValueKind.Number, Unit: "" } } numbers
        && numbers.Values.Take(RowsToJudge).All(value => float.IsNaN(value) || float.IsInteger(value))
            ? [.. numbers.Values.Take(RowsToJudge)]
            : null;

    private static Verdict? Judge(TableReader reader, Column column)
    {
        if (WholeNumbers(column) is not { Length: >= FewestRowsByName } values || NameHints.IsQuantity(column.Name))
        {
            return null;
        }

        bool isFirst = column.Position == 0;
        bool rises = values.Skip(1).Zip(values).All(pair => pair.First > pair.Second);
        if (!isFirst && !rises && !NameHints.IsId(column.Name))
        {
            return null;
        }

        double different = values.Where(value => !float.IsNaN(value)).Distinct().Count() / (double)values.Length;
        float[] steps = [.. values.Skip(1).Zip(values, (value, before) => value - before)];
        bool counts = steps.AsSpan().Count(1) >= NearlyAll * steps.Length;
        bool isLong = values.Length >= FewestRowsByValues;
        string likeness = counts ? "a running index" : $"an id (whole numbers, {Wording.Percent(different)} different)";

        // pandas and R leave the header's cell above their index empty. It starts again where two tables were joined.
        bool isUnnamed = isFirst && reader.Header?[0] is "" or "Unnamed: 0";
        bool numbersTheRows = counts && different == 1 && values[0] is 0 or 1 && ((NumberColumn)column).Format is null;
        bool isSure =
            (isUnnamed && counts)
            || ((isUnnamed || NameHints.IsId(column.Name)) && different >= NearlyAll)
            || (isFirst && isLong && numbersTheRows);
        bool isLikely = isLong && (rises || (isFirst && reader.Header is null && different > MostOfAnUnnamedId));
        return isSure || isLikely ? new(likeness, isSure) : null;
    }

    private sealed record Verdict(string Likeness, bool IsSure);
}
