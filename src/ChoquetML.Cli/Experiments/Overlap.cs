namespace ChoquetML.Cli.Experiments;

/// <summary>Finds test rows that the model has in effect seen in training.</summary>
internal static class Overlap
{
    private const ulong OddMultiplier = 0x9E3779B97F4A7C15;
    private const int HalfBits = 32;

    /// <summary>The number of test rows that equal one of their split's training rows, in every feature and in the label.</summary>
    /// <remarks>All splits are of the same two tables.</remarks>
    public static int CountRepeatedRows(Split[] splits)
    {
        var first = splits[0];
        var numbers = new Dictionary<object, int>();
        ulong[] training = Fingerprints(first.Training, numbers);
        ulong[] test = first.IsOfOneTable ? training : Fingerprints(first.Test, numbers);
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
    private static ulong[] Fingerprints(Dataset table, Dictionary<object, int> numbers)
    {
        var prints = new ulong[table.RowCount];
        var sources = new ColumnMatch(table.Schema, table.Table.Schema).Features();
        var columns = table.Schema.Encoders.Zip(sources, (column, source) => table.Table.Read(source, column.Keys));
        object?[] labels = table.Label is CategoryLabels classes
            ? [.. table.AllRows().Select(row => classes[row])]
            : [.. ((NumberLabels)table.Label!).Values.Select(value => (double)value)];
        foreach (object?[] values in columns.Append(labels))
        {
            for (int row = 0; row < prints.Length; row++)
            {
                ulong mixed = (prints[row] ^ (ulong)BitsOf(values[row], numbers)) * OddMultiplier;
                mixed = (mixed ^ (mixed >> HalfBits)) * OddMultiplier;
                prints[row] = mixed ^ (mixed >> HalfBits);
            }
        }

        return prints;
    }

    private static long BitsOf(object? value, Dictionary<object, int> numbers) =>
        value switch
        {
            null => -1,
            double number => BitConverter.DoubleToInt64Bits(number),
            _ => numbers.TryAdd(value, numbers.Count) ? numbers.Count - 1 : numbers[value],
        };
}
