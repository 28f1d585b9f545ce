using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Features;

/// <summary>Finds the features in a vector column: their slots, their names, and which are categorical.</summary>
internal static class FeatureDiscovery
{
    public static FeatureLayout Discover(DataViewSchema schema, DataViewSchema.Column column, CategoricalFeature[] named)
    {
        int slotCount = ((VectorDataViewType)column.Type).Size;
        if (slotCount > Limits.Slots)
        {
            throw ColumnErrors.Mismatch(
                Text.Of(
                    $"The feature column '{column.Name}' has {slotCount:N0} slots; the limit is {Limits.Slots:N0}. Select or hash the features first."
                )
            );
        }

        string[] slotNames = SlotNamesOf(column, slotCount);
        var groups = GroupsOf(column, slotNames, named, AnnotatedRanges(schema, column, slotNames));
        var features = new List<FeatureInfo>();
        for (int slot = 0; slot < slotCount; slot += features[^1].SlotCount)
        {
            features.Add(
                groups.TryGetValue(slot, out var group)
                    ? Categorical(schema, column, slotNames, group)
                    : new FeatureInfo(slotNames[slot], slot, 1, isCategorical: false, [])
            );
        }

        if (features.Count > Limits.Features)
        {
            throw ColumnErrors.Mismatch(
                Text.Of(
                    $"The feature column '{column.Name}' has {features.Count:N0} features; the limit is {Limits.Features:N0}. Select features first."
                )
            );
        }

        return new FeatureLayout([.. features]);
    }

    private static string[] SlotNamesOf(DataViewSchema.Column column, int slotCount)
    {
        var names = default(VBuffer<ReadOnlyMemory<char>>);
        if (column.HasSlotNames())
        {
            column.GetSlotNames(ref names);
        }

        return
        [
            .. Enumerable
                .Range(0, slotCount)
                .Select(slot =>
                    names.Length == slotCount && names.GetItemOrDefault(slot) is { IsEmpty: false } name
                        ? name.ToString()
                        : Text.Of($"{column.Name}[{slot}]")
                ),
        ];
    }

    /// <summary>The categorical groups by first slot. The user's own replace the annotated ones that they overlap.</summary>
    private static Dictionary<int, Group> GroupsOf(
        DataViewSchema.Column column,
        string[] slotNames,
        CategoricalFeature[] named,
        IEnumerable<int[]> annotated
    )
    {
        var groups = new Dictionary<int, Group>();
        bool[] taken = new bool[slotNames.Length];
        bool TryAdd(Group group)
        {
            if (
                group.First < 0
                || group.Count < 1
                || group.Count > taken.Length - group.First
                || taken.AsSpan(group.First, group.Count).Contains(true)
            )
            {
                return false;
            }

            taken.AsSpan(group.First, group.Count).Fill(true);
            return groups.TryAdd(group.First, group);
        }

        foreach (var group in named.Select(feature => Locate(feature, slotNames)))
        {
            if (!TryAdd(group))
            {
                throw ColumnErrors.Mismatch(
                    Text.Of(
                        $"CategoricalFeatures has slots {group.First} to {group.First + (group.Count - 1L)}, which overlap another entry or lie outside the {slotNames.Length} slots of '{column.Name}'."
                    )
                );
            }
        }

        foreach (int[] range in annotated)
        {
            TryAdd(new Group(null, range[0], range[^1] - range[0] + 1, IsOneHot: true));
        }

        return groups;
    }

    /// <summary>
    /// The first and last slot of each one-hot group. Normalizers drop this annotation but keep the slot names, so it is also
    /// taken from another column with the same slots.
    /// </summary>
    private static IEnumerable<int[]> AnnotatedRanges(DataViewSchema schema, DataViewSchema.Column column, string[] slotNames)
    {
        const string Annotation = "CategoricalSlotRanges";
        var ranges = default(VBuffer<int>);
        foreach (
            var source in schema
                .Reverse()
                .Prepend(column)
                .Where(source => source.Annotations.Schema.GetColumnOrNull(Annotation)?.Type.RawType == typeof(VBuffer<int>))
        )
        {
            if (
                source.Index == column.Index
                || (
                    source.HasSlotNames()
                    && SlotNamesOf(source, slotNames.Length).SequenceEqual(slotNames)
                    && column.HasSlotNames()
                )
            )
            {
                source.Annotations.GetValue(Annotation, ref ranges);
                break;
            }
        }

        return ranges.DenseValues().Chunk(2);
    }

    private static Group Locate(CategoricalFeature feature, string[] slotNames)
    {
        if (feature.SlotCount > 0)
        {
            return new Group(feature.Name, feature.FirstSlot, feature.SlotCount);
        }

        if (Array.IndexOf(slotNames, feature.Name) is >= 0 and var only)
        {
            return new Group(feature.Name, only, 1);
        }

        bool Belongs(string slotName) => slotName.StartsWith($"{feature.Name}.", StringComparison.Ordinal);
        int first = Array.FindIndex(slotNames, Belongs);
        return first >= 0
            ? new Group(feature.Name, first, slotNames.Skip(first).TakeWhile(Belongs).Count(), IsOneHot: true)
            : throw ColumnErrors.Mismatch(
                $"CategoricalFeatures names '{feature.Name}', but no slot is called that. The slots begin {string.Join(", ", slotNames.Take(10))}. Use one of their names, or CategoricalFeature.Slots."
            );
    }

    private static FeatureInfo Categorical(DataViewSchema schema, DataViewSchema.Column column, string[] slotNames, Group group)
    {
        // Concatenate calls a slot "column.category". Either part may have dots of its own, so a real column is the best guide.
        string[] names = slotNames[group.First..(group.First + group.Count)];
        bool IsPrefix(string candidate) => names.All(name => name.StartsWith($"{candidate}.", StringComparison.Ordinal));
        string? source = schema.Select(other => other.Name).Where(IsPrefix).MaxBy(name => name.Length)
            ?? names[0].Split('.').Take(1).FirstOrDefault(IsPrefix);
        string[] categories = source is null ? names : [.. names.Select(name => name[(source.Length + 1)..])];
        bool isOneHot = group.Count > 1 || group.IsOneHot;
        string fallback = group.Count == slotNames.Length && group.Count > 1 ? column.Name : names[0];
        return new FeatureInfo(
            group.Name ?? (isOneHot ? source : null) ?? fallback,
            group.First,
            group.Count,
            isCategorical: true,
            isOneHot ? categories : []
        );
    }

    // A single slot holds codes, unless it is known to be a one-hot group of one category.
    private sealed record Group(string? Name, int First, int Count, bool IsOneHot = false);
}
