namespace ChoquetML;

/// <summary>How much each neighbour's vote counts. Example weights multiply every kind.</summary>
public enum VoteWeighting
{
    /// <summary>One vote each.</summary>
    Equal = 0,

    /// <summary>1 / distance. If any neighbour is at distance 0, only those at distance 0 vote.</summary>
    InverseDistance = 1,

    /// <summary>1 / the size of the neighbour's class, so that rare classes are not outvoted. For classification only.</summary>
    ClassBalanced = 2,

    /// <summary>
    /// Many neighbours vote, ever less with distance, at a rate tuned by leave-one-out. The number of neighbours is chosen too.
    /// </summary>
    Tuned = 3,
}
