namespace ChoquetML.Cli.Input.Values;

internal static class DateOrders
{
    /// <summary>The order as --date-order calls it.</summary>
    public static string Word(DateOrder order) =>
        order switch
        {
            DateOrder.DayMonthYear => "dmy",
            DateOrder.MonthDayYear => "mdy",
            _ => "ymd",
        };
}
