namespace ChoquetML;

/// <summary>Whether a fit may approximate. A model lists every approximation it uses, and each is logged as a warning.</summary>
public enum Computation
{
    /// <summary>Exact when that is affordable, by a cost estimate that depends on the data and the options only.</summary>
    Automatic = 0,

    /// <summary>Exact however long it takes. The fit is refused at once if memory cannot hold it.</summary>
    Exact = 1,

    /// <summary>Approximate sooner: γ from at most 1,024 rows, and a shortlist for every search without a table.</summary>
    Approximate = 2,
}
