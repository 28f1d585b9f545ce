using System.Collections;

namespace ChoquetML;

/// <summary>An immutable set of feature numbers, counted from 0. The default value is the empty set.</summary>
public readonly struct FeatureSet : IEquatable<FeatureSet>, IReadOnlyCollection<int>
{
    // The first 64 features need no allocation. The last of the later words is never 0.
    private readonly ulong[]? _laterWords;

    private FeatureSet(ulong mask, ulong[]? laterWords)
    {
        Mask = mask;
        _laterWords = laterWords;
    }

    /// <summary>The number of features in the set.</summary>
    public int Count => BitOperations.PopCount(Mask) + (_laterWords?.Sum(BitOperations.PopCount) ?? 0);

    /// <summary>The members below 64, a bit each.</summary>
    internal ulong Mask { get; }

    /// <summary>One more than the highest member.</summary>
    internal int End => (64 * Words) - BitOperations.LeadingZeroCount(Word(Words - 1));

    private int Words => 1 + (_laterWords?.Length ?? 0);

    /// <summary>Whether two sets have the same members.</summary>
    public static bool operator ==(FeatureSet left, FeatureSet right) => left.Equals(right);

    /// <summary>Whether two sets differ.</summary>
    public static bool operator !=(FeatureSet left, FeatureSet right) => !left.Equals(right);

    /// <summary>The set of the given features.</summary>
    public static FeatureSet Of(params int[] features) => Of((IEnumerable<int>)features);

    /// <summary>The set of the given features.</summary>
    public static FeatureSet Of(IEnumerable<int> features)
    {
        ArgumentNullException.ThrowIfNull(features);
        ulong mask = 0;
        ulong[]? laterWords = null;
        foreach (int feature in features)
        {
            Check.Within(feature, 0, Limits.Features - 1);
            if (feature < 64)
            {
                mask |= 1UL << feature;
                continue;
            }

            Array.Resize(ref laterWords, Math.Max(laterWords?.Length ?? 0, feature / 64));
            laterWords[(feature / 64) - 1] |= 1UL << feature;
        }

        return new FeatureSet(mask, laterWords);
    }

    /// <summary>
    /// The set that holds feature <c>a</c> when bit <c>a</c> of the mask is 1. Tables are indexed by this mask.
    /// </summary>
    public static FeatureSet FromMask(ulong mask) => new(mask, null);

    /// <summary>The set of features 0 to <paramref name="featureCount"/> - 1.</summary>
    internal static FeatureSet All(int featureCount) => Of(Enumerable.Range(0, Check.AtLeast(featureCount, 0)));

    /// <summary>Whether the feature is a member.</summary>
    public bool Contains(int feature) => feature >= 0 && feature / 64 < Words && (Word(feature / 64) >> feature & 1) == 1;

    /// <summary>This set with the feature added.</summary>
    internal FeatureSet With(int feature) => Of(this.Append(feature));

    /// <summary>This set with the feature removed.</summary>
    internal FeatureSet Without(int feature) => Of(this.Where(member => member != feature));

    /// <summary>The features below <paramref name="featureCount"/> that are not members.</summary>
    internal FeatureSet Complement(int featureCount)
    {
        var self = this;
        return Of(Enumerable.Range(0, Check.AtLeast(featureCount, 0)).Where(feature => !self.Contains(feature)));
    }

    /// <summary>The members in ascending order.</summary>
    public IEnumerator<int> GetEnumerator()
    {
        for (int word = 0; word < Words; word++)
        {
            for (ulong bits = Word(word); bits != 0; bits &= bits - 1)
            {
                yield return (64 * word) + BitOperations.TrailingZeroCount(bits);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(FeatureSet other) => Mask == other.Mask && _laterWords.AsSpan().SequenceEqual(other._laterWords);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is FeatureSet other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        _laterWords?.Aggregate(HashCode.Combine(Mask), HashCode.Combine) ?? HashCode.Combine(Mask);

    /// <summary>The members in braces, such as <c>{0, 2}</c>.</summary>
    public override string ToString() => $"{{{string.Join(", ", this)}}}";

    private ulong Word(int word) => word == 0 ? Mask : _laterWords![word - 1];
}
