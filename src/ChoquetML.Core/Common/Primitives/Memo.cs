using System.Collections.Concurrent;

namespace ChoquetML.Core.Common.Primitives;

/// <summary>Remembers the results of a function that is slow and always gives the same. Thread-safe.</summary>
internal sealed class Memo<TKey, TValue>(Func<TKey, TValue> compute)
    where TKey : notnull
{
    // Queries choose the keys, so a service must not keep them all.
    private const int MostKeys = 10_000;

    private readonly ConcurrentDictionary<TKey, Lazy<TValue>> _values = new();

    public TValue this[TKey key]
    {
        get
        {
            if (_values.TryGetValue(key, out var known))
            {
                return known.Value;
            }

            if (_values.Count >= MostKeys)
            {
                _values.Clear();
            }

            return _values.GetOrAdd(key, own => new(() => compute(own))).Value;
        }
    }
}
