using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input;

/// <summary>Tells the user how a table's columns were understood.</summary>
internal static partial class TableSummary
{
    private const int FewClasses = 6;
    private const int MostSuggested = 2;

    private static readonly string[] Answers = ["yes", "y", "true", "t"];

    public static void Tell(INotices notices, Dataset table, ColumnRoles roles)
    {
        if (table.Label is { } label)
        {
            TellOfLabel(notices, table, label, roles);
        }
        else
        {
            notices.Note($"{table.Name}: {SizeOf(table)}; no label.");
        }

        if (table.Groups is { } groups)
        {
            string count = Phrase.Count(groups.Categories.Count + groups.Codes.AsSpan().Count(-1), "group");
            notices.Note($"{table.Name}: column {Phrase.Quote(groups.Name)} puts the rows in {count}, and is no feature.");
        }

        var encoders = table.Schema.Encoders.OrderBy(encoder => encoder is ValueEncoder);
        var byReading = encoders.GroupBy(encoder => Describe(encoder, table.Table), encoder => encoder.Name);
        foreach (var alike in byReading.Where(alike => alike.Key is not null))
        {
            notices.Note($"{table.Name}: read as {alike.Key}: {Phrase.QuoteAll(alike)}.");
        }

        var cells = new LaterFile(table.Schema, notices, isForDetector: table.Label is null);
        cells.Check(table.Table);
        cells.TellOfMissingValues();
        WarnOfMissingLabels(notices, table);
    }

    public static void WarnOfMissingLabels(INotices notices, Dataset table)
    {
        if (table.Label is { } label && Array.FindAll(table.AllRows(), label.IsMissing) is [int first, ..] unlabelled)
        {
            string count = Phrase.Count(unlabelled.Length, "row");
            notices.Warn($"{table.Name}: skipped {count} without a label, starting with data row {first + 1}.");
        }
    }

    private static string SizeOf(Dataset table) =>
        $"{Phrase.Count(table.RowCount, "row")}, {Phrase.Count(table.Schema.Encoders.Length, "feature")}";

    private static void TellOfLabel(INotices notices, Dataset table, RowLabels label, ColumnRoles roles)
    {
        string content = label is CategoryLabels classes
            ? Phrase.Count(classes.Categories.Count, "class", "classes")
            : $"a number to predict{UnitOf(table.Schema.Label!.Format!)}";
        bool areManyNumbers =
            label is not CategoryLabels codes
            || (codes.Categories.Count > FewClasses && codes.Categories.All(name => new ValueFormat().TryParse(name, out _)));
        string taskHint =
            roles.Featurizer.LabelKind != LabelKind.FromValues ? ""
            : label is not CategoryLabels ? " Pass --task classification if its values are classes."
            : areManyNumbers ? " Pass --task regression if it is a quantity."
            : "";
        string reason = roles.LabelReason is null ? "" : $" ({roles.LabelReason})";
        notices.Note($"{table.Name}: {SizeOf(table)}; label {Phrase.Quote(label.Name)}{reason}: {content}.{taskHint}");

        if (roles.IsLabelByPlace && areManyNumbers && LikelyLabels(table) is { Length: > 0 and <= MostSuggested } likely)
        {
            var flags = likely.Select(column =>
                $"--label {table.Table.Schema[column.Name].Index + 1} if {Phrase.Quote(column.Name)} is what to predict"
            );
            notices.Note($"{table.Name}: a column of two values is often the label. Pass {string.Join(", or ", flags)}.");
        }
    }

    /// <summary>Columns of two values that are called like an outcome, or else those that answer yes or no.</summary>
    private static ColumnEncoder[] LikelyLabels(Dataset table)
    {
        bool HasTwoValues(ColumnEncoder column) =>
            table.Table.Read(new(table.Table.Schema[column.Name]), column.Keys).OfType<object>().Distinct().Take(3).Count() == 2;
        static bool IsYesOrNo(ColumnEncoder column) =>
            column is CategoryEncoder { Categories: [_, _] two }
            && two.Intersect(Answers, StringComparer.OrdinalIgnoreCase).Any();
        var named = Array.FindAll(table.Schema.Encoders, column => Outcome().IsMatch(column.Name) && HasTwoValues(column));
        return named is [] ? Array.FindAll(table.Schema.Encoders, IsYesOrNo) : named;
    }

    [GeneratedRegex(
        "attrition|churn|surviv|fraud|default|outcome|diagnosis|^(?:y|result|response|spam|exited)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Outcome();

    private static string UnitOf(ValueFormat label) =>
        label is { Kind: ValueKind.Number, Unit: "" }
            ? ""
            : $", in {(label.Kind == ValueKind.Number ? Phrase.Quote(label.Unit) : "seconds")}";

    // Plain numbers need no word.
    private static string? Describe(ColumnEncoder column, Table table) =>
        column switch
        {
            ValueEncoder values => values.IsPlainIn(table.Schema) ? null : Describe(values.Format),
            TextEncoder => "text, by their words",
            _ => "categories",
        };

    private static string Describe(ValueFormat format) =>
        format switch
        {
            { Kind: ValueKind.Number, Unit: "", Origin: 0 } => "numbers",
            { Kind: ValueKind.Number, Unit: "" } => "large numbers that keep their differences",
            { Kind: ValueKind.Number } => $"numbers in {Phrase.Quote(format.Unit)}",
            { Kind: ValueKind.Date, DateOrder: DateOrder.Unknown } => "dates",
            { Kind: ValueKind.Date } => $"dates in the order {FlagAdvice.WordOf($"{format.DateOrder}")}",
            { Kind: ValueKind.Stopwatch } => "durations, with 1:30 as 90 seconds",
            _ => "times or durations",
        };
}
