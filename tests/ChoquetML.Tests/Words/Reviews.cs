namespace ChoquetML.Tests.Words;

public sealed class Review
{
    public string Remark { get; set; } = "";

    public float Size { get; set; }

    public float Label { get; set; }
}

/// <summary>Texts of eight made-up words. "superb" adds 4 to the label, "awful" takes 4 away, and the size adds itself.</summary>
internal static class Reviews
{
    private static readonly string[] Fillers = Words(300, new Random(0));

    public static string[] Words(int count, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => new string(random.GetItems<char>("bcdfghklmnaeiou", 6)))];

    public static Review[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        Review Next()
        {
            string[] words = random.GetItems(Fillers, 8);
            int mood = random.Next(-1, 2);
            words[random.Next(words.Length)] = mood switch
            {
                1 => "superb",
                -1 => "awful",
                _ => words[0],
            };
            float size = random.NextSingle();
            return new()
            {
                Remark = string.Join(' ', words),
                Size = size,
                Label = (4 * mood) + size,
            };
        }

        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }
}
