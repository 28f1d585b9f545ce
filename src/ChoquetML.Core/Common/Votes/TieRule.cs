namespace ChoquetML;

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
