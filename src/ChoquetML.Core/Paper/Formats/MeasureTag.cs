namespace ChoquetML.Core.Paper.Formats;

/// <summary>Marks the kind of a saved measure. The numbers are part of the model format.</summary>
internal enum MeasureTag
{
    Table = 0,
    Additive = 1,
    Dual = 2,
    Sum = 3,
    Restricted = 4,
    Grouped = 5,
    Mobius = 6,
    Sugeno = 7,
    Distorted = 8,
    OnDemand = 9,
}
