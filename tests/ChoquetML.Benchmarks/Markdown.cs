namespace ChoquetML.Benchmarks;

internal static class Markdown
{
    public static void Header(params IEnumerable<string> titles)
    {
        Console.WriteLine();
        Row(titles);
        Console.WriteLine($"|---|{string.Concat(titles.Skip(1).Select(_ => "--:|"))}");
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
