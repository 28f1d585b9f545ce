#if !NET9_0_OR_GREATER
namespace ChoquetML.Core.Common.Primitives;

/// <summary>The LINQ methods that came with .NET 9.</summary>
internal static class Net8Linq
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(this IEnumerable<T> items, Func<T, TKey> keyOf) =>
        items.GroupBy(keyOf).Select(same => KeyValuePair.Create(same.Key, same.Count()));
}
#endif
