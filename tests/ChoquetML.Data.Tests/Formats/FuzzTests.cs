using System.Globalization;
using System.Text;
using ChoquetML.Data.Formats;
using ChoquetML.Parsing;

namespace ChoquetML.Data.Tests.Formats;

/// <summary>
/// Damaged files give a table or a clear error, never a crash or a giant allocation. CHOQUETML_FUZZ multiplies the rounds.
/// </summary>
public class FuzzTests
{
    private const long MostBytesAllocated = 64 << 20;
    private static readonly int Effort = int.Parse(
        Environment.GetEnvironmentVariable("CHOQUETML_FUZZ") ?? "1",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "\"",
        "'",
        "\\",
        "{",
        "}",
        "%",
        "#",
        "# ",
        "?",
        "-",
        ".",
        "(",
        ")",
        "\0",
        "é",
        "\uFEFF",
        "\uFFFE",
        "1e99",
        "99999999999",
        "@data\n",
        "@attribute ",
        "@outputs ",
        "Total",
        "sep=",
        "class",
        ",,,\n",
        "```",
        ":",
        "[",
        "]",
        "//",
        "NaN",
        "\\ud800",
    ];

    private static readonly Dictionary<string, byte[]> Seeds = new()
    {
        ["csv"] = Encoding.UTF8.GetBytes(
            "Title,,\nx,colour,class\n" + Files.Lines(24, i => $"{i}.5,\"c, {i % 3}\",{"ab"[i % 2]}")
        ),
        ["tiny"] = Encoding.UTF8.GetBytes("a;b\n1,5;c\n"),
        ["blanks"] = Encoding.UTF8.GetBytes("# x y class\n" + Files.Lines(6, i => $" {i}  {i % 3}\t'a {i % 2}'")),
        ["utf-16"] = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("x\tclass\n1\ta\n2\tb\n")],
        ["arff"] = Encoding.UTF8.GetBytes(
            "@relation r\n@attribute 'a b' real[0,1]\n@attribute c {x,'y\\'z'}\n@attribute d{p,q}\n@outputs d\n@data\n1,x,p % c\n{0 2, 2 q}\n?,'y\\'z',q\n"
        ),
        ["quotes"] = Encoding.UTF8.GetBytes("x,site,class\n1,\",a\n2,'b',b\n3,\",a\n4,\"c\nd\",b\n5\n\nSource: a b c\n"),
        ["orange"] = Encoding.UTF8.GetBytes("x\ty\tkind\nc\tstring\ta b\n\tmeta\tclass\n1\tp\ta\n2\tq\tb\n"),
        ["json"] =
            """[{"x":1.5,"c":"a\"\u00e9","class":true},{"x":NaN,"class":false},{"x":2,"c":null,"class":true}]"""u8.ToArray(),
        ["json wrapped"] = """/* c */{"n":2,"data":[{"p":{"x":1},"t":["a"],"class":1},{"p":{"x":2},"class":0}]}"""u8.ToArray(),
        ["json columns"] = """{"x":{"0":1,"1":2},"class":{"0":"a","1":"b"}}"""u8.ToArray(),
        ["json lines"] = Encoding.UTF8.GetBytes(Files.Lines(5, i => $"{{\"x\": {i}.5, \"class\": \"{"ab"[i % 2]}\"}}")),
        ["libsvm"] = Encoding.UTF8.GetBytes(Files.Lines(5, i => $"{i % 2} qid:1 1:0.{i} {i + 2}:1 # c")),
        ["zip"] = Packed.Zip(("t.csv", "x,class\n1,a\n2,b\n")),
        ["xlsx"] = Files.Workbook(
            (
                "S",
                [
                    ["x", "class"],
                    [1, "a"],
                    [2.5, "b"],
                ]
            )
        ),
    };

    public static TheoryData<string> Formats => [.. Seeds.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void DamagedFilesFailClearly(string format)
    {
        var random = new Random(1);
        int loaded = 0,
            refused = 0;
        for (int round = 0; round < 500 * Effort; round++)
        {
            byte[] bytes = Damage(Seeds[format], random);
            var options = new TableOptions
            {
                HasHeader = random.Next(6) switch
                {
                    0 => true,
                    1 => false,
                    _ => null,
                },
                ExpectedNames = random.Next(4) == 0 ? ["x"] : [],
            };
            long before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => Read.Of(bytes, options));
            Assert.True(error is null or TableException, $"{Convert.ToBase64String(bytes)}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesAllocated);
            (loaded, refused) = error is null ? (loaded + 1, refused) : (loaded, refused + 1);
        }

        Assert.True(
            loaded > 0 && refused > 0,
            $"The damage must reach both outcomes, but {loaded} loaded and {refused} were refused."
        );
    }

    [Theory]
    [InlineData("r='B3'", "r='ZZZZZZ3'")]
    [InlineData("<row r='3'>", "<row r='2000000000'>")]
    public void AWorkbookThatClaimsAHugeSheetIsRefused(string from, string to) =>
        Assert
            .Throws<TableException>(() =>
                Read.Of(
                    Files.Workbook(
                        xml => xml.Replace(from, to, StringComparison.Ordinal),
                        (
                            "S",
                            [
                                ["x", "class"],
                                [1, "a"],
                                [2, "b"],
                            ]
                        )
                    )
                )
            )
            .Message.AssertMentions("limit");

    [Fact]
    public void QuotedTokensSurviveSplitting()
    {
        var random = new Random(2);
        for (int round = 0; round < 2000 * Effort; round++)
        {
            string[] tokens =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 5))
                    .Select(_ => $"a{string.Concat(random.GetItems(Pieces[..12], random.Next(5)))}z"),
            ];
            var quoted = tokens.Select(token => $"'{token.Replace("\\", "\\\\").Replace("'", "\\'")}'");
            Assert.Equal(tokens, new Tokens("'").Split(string.Join(" , ", quoted), ','));
            Assert.Equal(tokens, new Tokens("'").Split(string.Join(" \t", quoted), Tokens.Blanks));
        }
    }

    private static byte[] Damage(byte[] seed, Random random)
    {
        var bytes = seed.ToList();
        bool keepsLength = seed.Contains((byte)0) && random.Next(2) == 0;
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            int place = random.Next(bytes.Count),
                length = Math.Min(random.Next(1, 20), bytes.Count - place);

            // Any shift ruins a binary file at once, so some rounds only change bytes.
            switch (keepsLength ? 0 : random.Next(8))
            {
                case 0 or 1:
                    bytes[place] = (byte)random.Next(256);
                    break;
                case 2:
                    bytes.RemoveRange(place, length);
                    break;
                case 3:
                    bytes.RemoveRange(place, bytes.Count - place);
                    break;
                case 4:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(place, length));
                    break;
                default:
                    bytes.InsertRange(place, Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]));
                    break;
            }
        }

        return [.. bytes];
    }
}
