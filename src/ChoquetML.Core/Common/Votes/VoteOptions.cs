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

/// <summary>
/// What happens when several rows tie for the k-th place. Distances within 1e-6 of each other, relatively, are tied;
/// for a query far outside the rows, the margin stays as it is near them.
/// </summary>
public enum TieRule
{
    /// <summary>
    /// All tied rows count, so the order of rows and columns does not matter. A split vote goes to the nearer class.
    /// </summary>
    All = 0,

    /// <summary>
    /// Exactly k rows count, the earlier row first, and a split vote goes to the lower class. This is scikit-learn's rule.
    /// </summary>
    First = 1,
}
