namespace ChoquetML.Core.Common.Primitives;

internal static class Sorting
{
    private const int CountingLimit = 96;

    /// <summary>Writes the positions of <paramref name="values"/> from the largest value to the smallest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OrderDescending(ReadOnlySpan<double> values, Span<int> order)
    {
        if (values.Length > CountingLimit)
        {
            OrderLongDescending(values, order);
            return;
        }

        // Counting each value's rank has no unpredictable branch, which beats a comparison sort on short input.
        int width = Vector256<double>.Count;
        Span<Vector256<double>> vectors = stackalloc Vector256<double>[Math.Max(1, (values.Length + width - 1) / width)];
        Span<byte> tiesAtRank = stackalloc byte[values.Length];
        vectors[^1] = Vector256.Create(double.NegativeInfinity);
        values.CopyTo(MemoryMarshal.Cast<Vector256<double>, double>(vectors));
        for (int i = 0; i < values.Length; i++)
        {
            var value = Vector256.Create(values[i]);
            var larger = Vector256<long>.Zero;
            foreach (var others in vectors)
            {
                larger -= Vector256.GreaterThan(others, value).AsInt64();
            }

            int rank = (int)Vector256.Sum(larger);
            order[rank + tiesAtRank[rank]] = i;
            tiesAtRank[rank]++;
        }
    }

    /// <summary>The positions of the <paramref name="count"/> least values, in no order of value. Among ties, the earlier.</summary>
    public static int[] Least(double[] values, int count)
    {
        double limit = MathNet.Numerics.Statistics.ArrayStatistics.OrderStatisticInplace([.. values], count);
        int[] all = Identity(values.Length);
        int[] less = Array.FindAll(all, place => values[place] < limit);
        return [.. less, .. all.Where(place => values[place] == limit).Take(count - less.Length)];
    }

    /// <summary>The last place whose value is at most the given one, or 0. The search has no branch to mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LastAtMost(double[] ascending, double value)
    {
        int place = 0;
        for (int count = ascending.Length; count > 1; count -= count / 2)
        {
            place += (count / 2) & -(ascending[place + (count / 2)] <= value ? 1 : 0);
        }

        return place;
    }

    /// <summary>For each of <paramref name="count"/> items its place among the chosen ones, or −1.</summary>
    public static int[] PlacesOf(int[] chosen, int count)
    {
        int[] places = [.. Enumerable.Repeat(-1, count)];
        for (int place = 0; place < chosen.Length; place++)
        {
            places[chosen[place]] = place;
        }

        return places;
    }

    public static int[] Identity(int count) => [.. Enumerable.Range(0, count)];

    public static int[] Shuffled(int count, Random random)
    {
        int[] order = Identity(count);
        Shuffle(order, random);
        return order;
    }

    /// <summary>Spelled out, because a seed must give the same order on every version of .NET.</summary>
    public static void Shuffle(Span<int> items, Random random)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = random.Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>The first position in [0, <paramref name="count"/>] from which a condition holds.</summary>
    public static int FirstWhere(int count, Func<int, bool> condition)
    {
        int low = 0;
        int high = count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (condition(middle))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }

    /// <summary>Sparse rows have mostly gaps of 0, which need no sorting among themselves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OrderLongDescending(ReadOnlySpan<double> values, Span<int> order)
    {
        using var keys = new Rented<double>(values.Length);
        int front = 0;
        int back = values.Length;
        bool hasNegatives = false;
        for (int i = 0; i < values.Length; i++)
        {
            bool isPositive = values[i] > 0;
            back -= isPositive ? 0 : 1;
            int place = isPositive ? front : back;
            front += isPositive ? 1 : 0;
            keys.Span[place] = -values[i];
            order[place] = i;
            hasNegatives |= values[i] < 0;
        }

        int unsorted = hasNegatives ? values.Length : front;
        keys.Span[..unsorted].Sort(order[..unsorted]);
    }
}
