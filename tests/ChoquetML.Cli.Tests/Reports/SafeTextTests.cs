using ChoquetML.Cli.Reports;
using Spectre.Console;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Tests.Reports;

public class SafeTextTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData(" +A1", "' +A1")]
    [InlineData("\t=1", @"\t=1")]
    [InlineData("-1", "-1")]
    [InlineData("-1,5", "-1,5")]
    [InlineData("-$20", "-$20")]
    [InlineData("-1,5+A1", "'-1,5+A1")]
    [InlineData("+", "+")]
    [InlineData("a=b", "a=b")]
    public void FormulasBecomeText(string text, string expected) => Assert.Equal(expected, SafeText.ForSpreadsheet(text));

    [Fact]
    public void ControlCharactersAreSpeltOut() => Assert.Equal(@"\u001B[31mé\n\u202E", SafeText.Visible("\u001B[31mé\n\u202E"));

    [Fact]
    public void HolesInATemplateAreEscapedOnce()
    {
        var cell = Markup.Of($"""<td class="{"\""}">{"<b>&{0}"}</td>""");
        Assert.Equal("""<p><td class="&quot;">&lt;b&gt;&amp;{0}</td></p>""", Markup.Of($"<p>{cell}</p>").ToString());
    }

    [Fact]
    public void ConsoleMarkupStaysTextOnATerminal()
    {
        var screen = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(screen),
                Ansi = AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
            }
        );
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, console);
        terminal.WithProgress("[/]file[red]", _ =>
        {
            terminal.Warn("[blink]class[/]");
            return 0;
        });
        screen.ToString().AssertMentions("[/]file[red]", "[blink]class[/]");
    }
}
