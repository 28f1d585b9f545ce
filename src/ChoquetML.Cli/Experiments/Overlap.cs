using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Experiments;

/// <summary>Finds test rows that the model has in effect seen in training.</summary>
internal static class Overlap
{
    private const ulong OddMultiplier = 0x9E3779B97F4A7C15;
    private const int HalfBits = 32;

    /// <summary>The number of test rows that equal one of their split's training rows, in every feature and in the label.</summary>
    /// <param name="splits">Splits of the same two tables.</param>
    public static int CountRepeatedRows(IEnumerable<Split> splits)
    {
        var first = splits.First();
        var textNumbers = new Dictionary<string, int>();
        ulong[] training = Fingerprints(first.Training, textNumbers);
        ulong[] test = first.IsOfOneTable ? training : Fingerprints(first.Test, textNumbers);
        return splits.Sum(split =>
        {
            var seen = split.TrainingRows.Select(row => training[row]).ToHashSet();
            return split.TestRows.Count(row => seen.Contains(test[row]));
        });
    }

    /// <summary>The group of each test row whose group also has training rows.</summary>
    public static List<string> SharedGroups(Split split)
    {
        if (split.Training.Groups is not { } training || split.Test.Groups is not { } test)
        {
            return [];
        }

        var seen = split.TrainingRows.Where(row => !training.IsMissing(row)).Select(row => training[row]).ToHashSet();
        return [.. split.TestRows.Select(row => test[row]).Where(seen.Contains)];
    }

    // With 64 bits, two different rows of the longest table share one too rarely to move a count.
    private static ulong[] Fingerprints(Table table, Dictionary<string, int> textNumbers)
    {
        var prints = new ulong[table.RowCount];
        foreach (var column in table.Features.Append(table.Label!))
        {
            var valueOf = Values(column, textNumbers);
            for (int row = 0; row < prints.Length; row++)
            {
                ulong mixed = (prints[row] ^ (ulong)valueOf(row)) * OddMultiplier;
                mixed = (mixed ^ (mixed >> HalfBits)) * OddMultiplier;
                prints[row] = mixed ^ (mixed >> HalfBits);
            }
        }

        return prints;
    }

    // Each file codes its texts in its own way, so they are numbered anew for both.
    private static Func<int, long> Values(Column column, Dictionary<string, int> textNumbers)
    {
        if (column is NumberColumn numbers)
        {
            // Adding 0 turns -0 into 0.
            return row => numbers.IsMissing(row) ? -1 : BitConverter.DoubleToInt64Bits(numbers.Values[row] + 0.0);
        }

        var texts = (TextColumn)column;
        foreach (string text in texts.Categories)
        {
            textNumbers.TryAdd(text, textNumbers.Count);
        }

        int[] numberOfCode = [.. texts.Categories.Select(text => textNumbers[text])];
        return row => texts.IsMissing(row) ? -1 : numberOfCode[texts.Codes[row]];
    }
}
