namespace ChoquetML;

/// <summary>What <c>FeaturizeTable</c> takes a column for.</summary>
public enum ColumnRole
{
    /// <summary>No feature. New rows do not need it.</summary>
    LeftOut = 0,

    /// <summary>A number, which may have a unit: one slot.</summary>
    Number = 1,

    /// <summary>One slot for each category. A missing or new category has none.</summary>
    Category = 2,

    /// <summary>A date: its position in time, and its season, weekday and hour where they vary.</summary>
    Date = 3,

    /// <summary>A time of day, as its place on the clock, or a duration, in seconds.</summary>
    Time = 4,

    /// <summary>A vector of floats, whose slots are copied.</summary>
    Vector = 5,

    /// <summary>The label. New rows do not need it.</summary>
    Label = 6,

    /// <summary>Names, descriptions or compound codes: a sparse slot for each word, word pair and character n-gram.</summary>
    Text = 7,
}
