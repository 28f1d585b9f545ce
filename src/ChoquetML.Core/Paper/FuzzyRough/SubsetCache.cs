namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>
/// Remembers the weights of sets in a fixed number of slots; a new set replaces the one in its slot. Thread-safe.
/// </summary>
internal sealed class SubsetCache
{
    public const int Capacity = 1 << 16;

    // An unused slot holds the empty set with its true weight, 0.
    private readonly (FeatureSet Set, double Weight)[] _slots = new (FeatureSet, double)[Capacity];

    public bool TryGet(FeatureSet set, out double weight)
    {
        lock (_slots)
        {
            (var stored, weight) = _slots[set.GetHashCode() & (Capacity - 1)];
            return stored == set;
        }
    }

    public void Add(FeatureSet set, double weight)
    {
        lock (_slots)
        {
            _slots[set.GetHashCode() & (Capacity - 1)] = (set, weight);
        }
    }
}
