using System.Globalization;

namespace ChoquetML.Testing;

/// <summary>
/// A clean CSV with a header, numeric features and the label last. Values are rounded to floats, as ML.NET holds them.
/// </summary>
internal sealed record NumericCsv(double[][] Rows, string[] Labels)
{
    /// <summary>Numbered in the ordinal order of the labels.</summary>
    public int[] Classes
    {
        get
        {
            string[] names = [.. Labels.Distinct().Order(StringComparer.Ordinal)];
            return [.. Labels.Select(label => Array.IndexOf(names, label))];
        }
    }

    public double[] Targets => [.. Labels.Select(Parse)];

    public static NumericCsv Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        return new NumericCsv(
            [.. lines.Select(cells => cells[..^1].Select(Parse).ToArray())],
            [.. lines.Select(cells => cells[^1])]
        );
    }

    private static double Parse(string text) => float.Parse(text, CultureInfo.InvariantCulture);
}
