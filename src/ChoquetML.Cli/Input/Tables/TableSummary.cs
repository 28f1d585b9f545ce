using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Tells the user how a table's columns were understood.</summary>
internal static class TableSummary
{
    public static void Tell(TableReader reader, Table table, string? labelReason, bool taskWasGuessed)
    {
        var label = table.Label!;
        string content = label is TextColumn classes
            ? Wording.Count(classes.Categories.Count, "class", "classes")
            : $"a number to predict{UnitOf((NumberColumn)label)}";
        string taskHint =
            !taskWasGuessed ? ""
            : label is not TextColumn codes ? " Pass --task classification if its values are classes."
            : codes.Categories.Count > 6 && codes.Categories.All(Numbers.IsNumber)
                ? " Pass --task regression if it is a quantity."
            : "";
        reader.Notices.Note(
            $"{table.Name}: {Wording.Count(table.RowCount, "row")}, {Wording.Count(table.Features.Count, "feature")}; "
                + $"label {Wording.Quote(label.Name)}{(labelReason is null ? "" : $" ({labelReason})")}: {content}.{taskHint}"
        );

        if (table.Groups is { } groups)
        {
            reader.Notices.Note(
                $"{table.Name}: column {Wording.Quote(groups.Name)} puts the rows in {Wording.Count(groups.Categories.Count + groups.Codes.AsSpan().Count(-1), "group")}, and is no feature."
            );
        }

        TellOf(table.Features.OfType<TextColumn>(), names => $"read as categories: {names}.");
        TellOfFormats(reader.Notices, table);
        TellOf(
            table
                .Features.OfType<NumberColumn>()
                .Where(column => reader.Source.Declared?.NominalValues[column.Position] is not null),
            names => $"declared nominal, but read as the numbers they are: {names}. Pass --categorical for those that are codes."
        );
        TellOfMissingValues(reader.Notices, table);

        void TellOf(IEnumerable<Column> columns, Func<string, string> message)
        {
            if (columns.Any())
            {
                reader.Notices.Note($"{table.Name}: {message(Wording.QuoteAll(columns.Select(column => column.Name)))}");
            }
        }
    }

    public static void TellOfMissingValues(INotices notices, Table table)
    {
        var missing = new MissingCounts(table.Name);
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

    private static string UnitOf(NumberColumn label) =>
        label.Format is not { } format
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
            { Kind: ValueKind.Number, Unit: "" } => "large numbers that keep their differences",
            { Kind: ValueKind.Number } => $"numbers in {Wording.Quote(format.Unit)}",
            { Kind: ValueKind.Date, DateOrder: DateOrder.Unknown } => "dates",
            { Kind: ValueKind.Date } => $"dates in the order {DateOrders.Word(format.DateOrder)}",
            { Kind: ValueKind.Stopwatch } => "durations, with 1:30 as 90 seconds",
            _ => "times or durations",
        };
}
