namespace ChoquetML.Cells;

internal static class DateOrders
{
    public static string Word(DateOrder order) =>
        order switch
        {
            DateOrder.DayMonthYear => "dmy",
            DateOrder.MonthDayYear => "mdy",
            _ => "ymd",
        };
}
