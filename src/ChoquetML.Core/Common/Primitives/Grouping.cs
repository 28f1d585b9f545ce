namespace ChoquetML.Core.Common.Primitives;

/// <summary>Items sorted into groups; within a group they keep their order.</summary>
internal sealed class Grouping
{
    /// <param name="groupOf">Each item's group, or -1 to leave the item out.</param>
    public Grouping(int[] groupOf, int count)
    {
        GroupOf = groupOf;
        Starts = new int[count + 1];
        foreach (int group in groupOf)
        {
            Starts[group + 1] += group >= 0 ? 1 : 0;
        }

        for (int group = 0; group < count; group++)
        {
            Starts[group + 1] += Starts[group];
        }

        Members = new int[Starts[count]];
        int[] next = Starts[..count];
        for (int item = 0; item < groupOf.Length; item++)
        {
            if (groupOf[item] >= 0)
            {
                Members[next[groupOf[item]]] = item;
                next[groupOf[item]]++;
            }
        }
    }

    public int[] GroupOf { get; }

    /// <summary>All grouped items, group by group.</summary>
    public int[] Members { get; }

    /// <summary>Where each group starts in <see cref="Members"/>, and where the last one ends.</summary>
    public int[] Starts { get; }

    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int group] => Members.AsSpan(Starts[group], Size(group));

    public static Grouping Singletons(int count) => new(Sorting.Identity(count), count);

    /// <summary>Groups equal items, numbering the groups by first appearance.</summary>
    public static Grouping OfEqual(int count, Func<int, int> hash, Func<int, int, bool> equal, Func<int, bool>? include = null)
    {
        var groups = new Dictionary<int, int>(count, EqualityComparer<int>.Create(equal, hash));
        int[] groupOf = new int[count];
        for (int item = 0; item < count; item++)
        {
            if (include?.Invoke(item) == false)
            {
                groupOf[item] = -1;
                continue;
            }

            ref int group = ref CollectionsMarshal.GetValueRefOrAddDefault(groups, item, out bool known);
            group = known ? group : groups.Count - 1;
            groupOf[item] = group;
        }

        return new Grouping(groupOf, groups.Count);
    }

    public int Size(int group) => Starts[group + 1] - Starts[group];

    public int First(int group) => Members[Starts[group]];

    public int[] Firsts() => [.. Enumerable.Range(0, Count).Select(First)];
}

/// <summary>Numbers groups from 0, by first appearance. Each missing value is a group of its own.</summary>
internal sealed class GroupNumbering
{
    private readonly Dictionary<object, int> _known = [];

    public int Count { get; private set; }

    public int Of(object? value)
    {
        if (value is not null && !_known.TryAdd(value, Count))
        {
            return _known[value];
        }

        Count++;
        return Count - 1;
    }
}
