using System.Text.RegularExpressions;
using ChoquetML.Cli.Reports;
using ChoquetML.Cli.Reports.Documents;
using ChoquetML.Cli.Reports.Explanations;

namespace ChoquetML.Cli.Tests.Reports;

public class DocumentTests
{
    [Fact]
    public void TextIsAlignedByItsWidthOnAScreenAndLongListsAreCounted()
    {
        var grid = new Grid(
            ["", "value", "push"],
            [
                ["名前", Cell.Name("a"), new("+8", Bar: 8)],
                ["age", Cell.Name("missing"), new("-1", Bar: -1)],
                ["size", Cell.Name("b"), new("0", Bar: 0)],
            ]
        );
        var section = new Section("Pushes", grid with { MostRows = 2 }, null, new Section("Pairs", new Grid([], [])));
        Assert.Equal(
            """
            Summary.

            Pushes
                    value    push
              名前  a          +8  ████████████████████████
              age   missing    -1  ░░░
              and 1 more, which --format json lists

              Pairs
                none

            """,
            TextOf(new Document("Title", ["Summary."], section))
        );
    }

    [Fact]
    public void TheTerminalNeverBuildsWhatOnlyAPageShows()
    {
        var costly = Enumerable.Range(0, 1).Select(Block (_) => throw new InvalidOperationException());
        Assert.Equal("Said.\n", TextOf(new Document("Title", [], "Said.", new Caption("Blue is good."), new PageOnly(costly))));
    }

    [Fact]
    public void LettersStandForTheLongHeadingsOfAMatrix()
    {
        string[] names = [new('a', 31), new('b', 31)];
        var matrix = new Matrix(names, [.. names, "none"], (row, column) => $"{(3 * row) + column}");
        Assert.Equal(
            $" A B none\nA {names[0]} 0 1 2\nB {names[1]} 3 4 5\n",
            Regex.Replace(TextOf(new Document("", [], matrix)), " +", " ")
        );
    }

    [Fact]
    public void EveryStringOfADocumentStaysText()
    {
        const string Odd = "\"><x-y \u001B[2J";
        var axis = new ChartAxis(Odd, 0, 1, (0, Odd));
        var grid = new Grid(
            [Odd, Odd, Odd],
            [
                [Odd, new(Odd, Bar: 1, Shade: 1, Note: Odd), Cell.Phrase(Odd)],
            ]
        );
        var chart = new Chart(300, 200, axis, axis, new Series(Mark.Line, [(0, 0), (1, 1)], Name: Odd));
        var matrix = new Matrix([Odd], [Odd], (_, _) => Odd);
        var document = new Document(Odd, [Odd], new Section(Odd, Odd, new Warning(Odd), grid, new Cards(grid), matrix, chart));
        string page = PageRenderer.Render(document).ToString();

        Assert.DoesNotContain("<x-y", page, StringComparison.Ordinal);
        Assert.Contains(@"&quot;&gt;&lt;x-y \u001B[2J", page, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001B', page + TextOf(document));
    }

    [Fact]
    public void BarsShareAZeroAndSurviveAFigureThatWasNotMeasured()
    {
        var grid = Grid.Of([], [3, -1, double.NaN], amount => ["", new("", Bar: amount)]);
        var document = new Document("", [], grid);
        PageRenderer.Render(document).ToString().AssertMentions("left:25%;width:75%", "left:0%;width:25%", "left:25%;width:0%");
        Assert.Equal([24, 8, 0, 0], TextOf(document).Split('\n').Select(line => line.Trim().Length));
    }

    [Fact]
    public void TicksAreRound() =>
        Assert.Equal(["-0.2", "0", "0.2", "0.4", "0.6"], ChartAxis.Around("", -0.25, 0.7).Ticks.Select(tick => tick.Text));

    [Theory]
    [InlineData(OpinionKind.Baseline, "baseline")]
    [InlineData(OpinionKind.EqualRows, "equal rows")]
    [InlineData(OpinionKind.CorrectedEffects, "corrected effects")]
    public void AnOpinionHasItsOwnName(OpinionKind kind, string name) => Assert.Equal(name, PredictionReport.NameOf(kind));

    private static string TextOf(Document document)
    {
        using var output = new StringWriter { NewLine = "\n" };
        new Terminal(output, TextWriter.Null).Print(document);
        return output.ToString();
    }
}
