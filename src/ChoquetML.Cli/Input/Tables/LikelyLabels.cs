using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Finds a column that looks more like the label than the last one, which is only a convention.</summary>
internal static partial class LikelyLabels
{
    private static readonly string[] Answers = ["yes", "y", "true", "t"];

    /// <summary>Columns of two values that are called like an outcome, or else those that answer yes or no.</summary>
    public static Column[] In(Table table)
    {
        Column[] named = [.. table.Features.Where(column => Outcome().IsMatch(column.Name) && HasTwoValues(column))];
        return named.Length > 0
            ? named
            :
            [
                .. table
                    .Features.OfType<TextColumn>()
                    .Where(column =>
                        HasTwoValues(column) && column.Categories.Intersect(Answers, StringComparer.OrdinalIgnoreCase).Any()
                    ),
            ];
    }

    private static bool HasTwoValues(Column column) =>
        column is TextColumn texts
            ? texts.Categories.Count == 2
            : ((NumberColumn)column).Values.Where(float.IsFinite).Distinct().Take(3).Count() == 2;

    [GeneratedRegex(
        "attrition|churn|surviv|fraud|default|outcome|diagnosis|^(?:y|result|response|spam|exited)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Outcome();
}
