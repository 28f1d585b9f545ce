using System.Globalization;

namespace ChoquetML.Data.Tests.Layouts;

/// <summary>Random tables, written in random ways, come back cell for cell.</summary>
public class LayoutPropertyTests
{
    private const int Rounds = 600;

    private static readonly string[] Names = ["age", "body mass", "price (net)", "site", "x1", "Größe", "rate, yearly", "kind"];
    private static readonly string[][] Categories =
    [
        ["yes", "no"],
        ["New York", "Rome", "San José"],
        ["a", "b", "c"],
        ["Roth, Eva", "Blum, Jan"],
        ["5\" pipe", "it's"],
    ];
    private static readonly string[] Titles =
    [
        "",
        "",
        "",
        "Survey of 2024\n\n",
        "# exported: today\n",
        "// two lines\n// of remarks here\n\n",
    ];
    private static readonly string[] Footers = ["", "", "", "\n(12 rows affected)\n", "Source: our own survey of the year\n"];

    [Fact]
    public void ATableIsReadAsItWasWrittenOrAskedAbout()
    {
        var random = new Random(5);
        var misread = new List<string>();
        var asked = new List<string>();
        for (int round = 0; round < Rounds; round++)
        {
            var (text, names, cells) = RandomFile(random);
            try
            {
                var rows = Read.Of(text);
                if (rows.Names != names || rows.Text != cells)
                {
                    misread.Add($"{text[..Math.Min(text.Length, 160)]}\n=> {rows.Notices}");
                }
            }
            catch (TableException error)
            {
                (error.Message.Contains("Pass ", StringComparison.Ordinal) ? asked : misread).Add(
                    $"{text[..Math.Min(text.Length, 160)]}\n=> {error.Message}"
                );
            }
        }

        Assert.True(misread.Count == 0, $"{misread.Count} misread:\n{string.Join("\n\n", misread.Take(12))}");

        // Without a header, decimal commas between spaces can be separators too.
        Assert.True(asked.Count <= Rounds / 40, $"{asked.Count} asked:\n{string.Join("\n\n", asked.Take(12))}");
    }

    private static (string Text, string? Names, string Cells) RandomFile(Random random)
    {
        char separator = ",;\t| "[random.Next(5)];
        bool hasDecimalCommas = separator != ',' && random.Next(3) == 0;
        char quote = random.Next(8) == 0 ? '\'' : '"';
        bool quotesAll = quote == '\'' || random.Next(6) == 0;
        int width = random.Next(2, Names.Length);
        var columns = Enumerable
            .Range(0, width)
            .Select(column => RandomColumn(random, random.Next(column == 0 ? 5 : 9), hasDecimalCommas))
            .ToArray();
        random.Shuffle(columns);
        string[][] rows = [.. Enumerable.Range(0, random.Next(8, 40)).Select(_ => Array.ConvertAll(columns, column => column()))];
        string[]? names = random.Next(3) == 0 ? null : [.. Names.OrderBy(_ => random.Next()).Take(width)];

        string Write(string cell) =>
            quotesAll || cell.Contains(separator) || cell.Contains(quote)
                ? $"{quote}{cell.Replace($"{quote}", $"{quote}{quote}", StringComparison.Ordinal)}{quote}"
                : cell;

        var lines = rows.Prepend(names).OfType<string[]>().Select(row => string.Join(separator, row.Select(Write)) + "\n");
        string text = Titles[random.Next(Titles.Length)] + string.Concat(lines) + Footers[random.Next(Footers.Length)];
        return (text, names is null ? null : string.Join('|', names), new Read(null, rows, "").Text);
    }

    private static Func<string> RandomColumn(Random random, int kind, bool hasDecimalCommas)
    {
        string Real(string format) =>
            (random.NextDouble() * 50).ToString(format, CultureInfo.InvariantCulture).Replace('.', hasDecimalCommas ? ',' : '.');

        string[] categories = Categories[random.Next(Categories.Length)];
        return kind switch
        {
            0 => () => Real("0.00"),
            1 => () => Real("0.#"),
            2 => () => $"{random.Next(5)}",
            3 => () => Real("0.0") + " kg",
            4 => () => $"2024-0{random.Next(1, 10)}-{random.Next(10, 29)}",
            5 => () => $"{random.Next(1990, 2025)}",
            _ => () => categories[random.Next(categories.Length)],
        };
    }
}
