using System.Numerics;

namespace ChoquetML.Core.Common.Measures;

/// <summary>Passes over tables that hold one value for each subset, indexed by bit mask.</summary>
internal static class SubsetTables
{
    public static int FeatureCountOf(int length, string name) =>
        BitOperations.IsPow2(length) && length is >= 2 and <= 1 << Limits.TableFeatures
            ? BitOperations.Log2((uint)length)
            : throw new ArgumentException(
                Text.Of(
                    $"A table has 2^m values for 1 to {Limits.TableFeatures} features, one for each subset, but this one has {length}."
                ),
                name
            );

    /// <summary>With sign 1, each cell becomes the sum over its subsets. Sign -1 undoes that.</summary>
    public static void SumOverSubsetsInplace(Span<double> table, double sign)
    {
        for (int bit = 1; bit < table.Length; bit <<= 1)
        {
            for (int mask = bit; mask < table.Length; mask = (mask + 1) | bit)
            {
                table[mask] += sign * table[mask ^ bit];
            }
        }
    }

    /// <summary>Makes a table monotone: the empty set becomes 0 and each cell the maximum over its subsets.</summary>
    public static void MaxOverSubsetsInplace(Span<double> table)
    {
        table[0] = 0;
        for (int bit = 1; bit < table.Length; bit <<= 1)
        {
            for (int mask = bit; mask < table.Length; mask = (mask + 1) | bit)
            {
                table[mask] = Math.Max(table[mask], table[mask ^ bit]);
            }
        }
    }
}
