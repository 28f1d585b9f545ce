using System.Globalization;

namespace ChoquetML.Data.Common;

/// <summary>Goes between the share that a workbook stores and the percentage that it shows, in decimals so that no digit changes.</summary>
internal static class Percentages
{
    private const string AllDigits = "0.############################";

    public static string Of(double share) => ((decimal)share * 100).ToString(AllDigits, CultureInfo.InvariantCulture) + "%";

    public static string ShareOf(string percentage, char decimalMark) =>
        (decimal.Parse(percentage.TrimEnd('%').Replace(',', '.'), CultureInfo.InvariantCulture) / 100)
            .ToString(AllDigits, CultureInfo.InvariantCulture)
            .Replace('.', decimalMark);
}
