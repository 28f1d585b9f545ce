namespace ChoquetML;

/// <summary>How to read a date such as <c>01/02/03</c>.</summary>
public enum DateOrder
{
    /// <summary>Dates are read only if the order does not matter, as for <c>2003-02-01</c> and <c>1 Feb 2003</c>.</summary>
    Unknown = 0,

    /// <summary>1 February 2003.</summary>
    DayMonthYear = 1,

    /// <summary>2 January 2003.</summary>
    MonthDayYear = 2,

    /// <summary>3 February 2001.</summary>
    YearMonthDay = 3,
}
