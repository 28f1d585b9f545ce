namespace ChoquetML.Cli.Input.Tables;

/// <summary>Tells the user how a table's columns were understood.</summary>
internal static class TableSummary
{
    private const int FewClasses = 6;
    private const int MostSuggested = 2;

    public static void Tell(INotices notices, Table table, ColumnRoles roles)
    {
        if (table.Label is { } label)
        {
            TellOfLabel(notices, table, label, roles);
        }
        else
        {
            notices.Note(
                $"{table.Name}: {Wording.Count(table.RowCount, "row")}, {Wording.Count(table.Features.Count, "feature")}; no label."
            );
        }

        if (table.Groups is { } groups)
        {
            notices.Note(
                $"{table.Name}: column {Wording.Quote(groups.Name)} puts the rows in {Wording.Count(groups.Categories.Count + groups.Codes.AsSpan().Count(-1), "group")}, and is no feature."
            );
        }

        foreach (var alike in table.Features.OfType<TextColumn>().GroupBy(column => column.HasWords, column => column.Name))
        {
            notices.Note(
                $"{table.Name}: read as {(alike.Key ? "text, by their words" : "categories")}: {Wording.QuoteAll(alike)}."
            );
        }

        TellOfFormats(notices, table);
        TellOfMissingValues(notices, table);
    }

    public static void TellOfMissingValues(INotices notices, Table table)
    {
        var missing = new MissingCounts(table.Name, isForDetector: table.Label is null);
        missing.Add(table);
        missing.Tell(notices);
        if (table.Label is { } label && Enumerable.Range(0, table.RowCount).Count(label.IsMissing) is > 0 and int unlabelled)
        {
            int first = Enumerable.Range(0, table.RowCount).First(label.IsMissing);
            notices.Warn(
                $"{table.Name}: skipped {Wording.Count(unlabelled, "row")} without a label, starting with data row {first + 1}. If a word such as NA is a class, pass it to --not-missing."
            );
        }
    }

    private static void TellOfLabel(INotices notices, Table table, Column label, ColumnRoles roles)
    {
        string content = label is TextColumn classes
            ? Wording.Count(classes.Categories.Count, "class", "classes")
            : $"a number to predict{UnitOf((NumberColumn)label)}";
        bool areManyNumbers =
            label is not TextColumn codes
            || (codes.Categories.Count > FewClasses && codes.Categories.All(name => new ValueFormat().TryParse(name, out _)));
        string taskHint =
            roles.LabelKind != LabelKind.FromValues ? ""
            : label is not TextColumn ? " Pass --task classification if its values are classes."
            : areManyNumbers ? " Pass --task regression if it is a quantity."
            : "";
        notices.Note(
            $"{table.Name}: {Wording.Count(table.RowCount, "row")}, {Wording.Count(table.Features.Count, "feature")}; "
                + $"label {Wording.Quote(label.Name)}{(roles.LabelReason is null ? "" : $" ({roles.LabelReason})")}: {content}.{taskHint}"
        );

        if (roles.IsLabelByPlace && areManyNumbers && LikelyLabels.In(table) is { Length: > 0 and <= MostSuggested } likely)
        {
            var flags = likely.Select(column =>
                $"--label {column.Position + 1} if {Wording.Quote(column.Name)} is what to predict"
            );
            notices.Note($"{table.Name}: a column of two values is often the label. Pass {string.Join(", or ", flags)}.");
        }
    }

    private static string UnitOf(NumberColumn label) =>
        label.Format is not { } format || format is { Kind: ValueKind.Number, Unit: "" }
            ? ""
            : $", in {(format.Kind == ValueKind.Number ? Wording.Quote(format.Unit) : "seconds")}";

    private static void TellOfFormats(INotices notices, Table table)
    {
        var converted = table.Features.OfType<NumberColumn>().Where(column => column.Format is not null);
        foreach (var alike in converted.GroupBy(column => Describe(column.Format!), column => column.Name))
        {
            notices.Note($"{table.Name}: read as {alike.Key}: {Wording.QuoteAll(alike)}.");
        }
    }

    private static string Describe(ValueFormat format) =>
        format switch
        {
            { Kind: ValueKind.Number, Unit: "", Origin: 0 } => "numbers",
            { Kind: ValueKind.Number, Unit: "" } => "large numbers that keep their differences",
            { Kind: ValueKind.Number } => $"numbers in {Wording.Quote(format.Unit)}",
            { Kind: ValueKind.Date, DateOrder: DateOrder.Unknown } => "dates",
            { Kind: ValueKind.Date } => $"dates in the order {FlagAdvice.WordOf($"{format.DateOrder}")}",
            { Kind: ValueKind.Stopwatch } => "durations, with 1:30 as 90 seconds",
            _ => "times or durations",
        };
}
