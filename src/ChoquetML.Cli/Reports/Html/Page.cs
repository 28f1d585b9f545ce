using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using ChoquetML.Cli.Reports.Files;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Html;

/// <summary>The frame and the common parts of a report: one file, with no script and nothing to fetch.</summary>
internal static class Page
{
    private const int PngWidthOffset = 16;

    public static void Save(Terminal terminal, string path, Markup page, CancellationToken cancellation)
    {
        OutputFormat.Html.NoteIfMisnamed(terminal, path);
        OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(page.ToString())), cancellation);
        terminal.Note($"wrote {path}.");
    }

    public static Markup Document(string title, string summary, params IEnumerable<Markup> sections) =>
        Markup.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{title} · ChoquetML</title>
            <link rel="icon" href="data:,">
            <style>{StyleSheet()}</style>
            </head>
            <body>
            <header><p class="product">ChoquetML</p><h1>{title}</h1><p class="summary">{summary}</p></header>
            <main>
            {sections}
            </main>
            </body>
            </html>

            """
        );

    public static Markup Section(string heading, string guide, params IEnumerable<Markup> content) =>
        Markup.Of($"""<section><h2>{heading}</h2><p class="guide">{guide}</p>{content}</section>""");

    public static Markup Figure(byte[] png, string description) => Markup.Of($"<figure>{Image(png, description)}</figure>");

    /// <summary>A picture that was drawn at twice the size at which it is shown.</summary>
    public static Markup Image(byte[] png, string description) =>
        Markup.Of(
            $"""<img alt="{description}" width="{BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(PngWidthOffset)) / Plots.Scale}" src="data:image/png;base64,{Convert.ToBase64String(png)}">"""
        );

    public static Markup Facts(params IEnumerable<(string Name, string Value)> facts) =>
        Markup.Of(
            $"""<dl class="facts">{facts.Select(fact => Markup.Of($"<div><dt>{fact.Name}</dt><dd>{fact.Value}</dd></div>"))}</dl>"""
        );

    public static Markup Key(IEnumerable<(string Term, string Meaning)> entries) =>
        Markup.Of(
            $"""<ul class="key">{entries.Select(entry => Markup.Of($"<li><b>{entry.Term}</b> {entry.Meaning}</li>"))}</ul>"""
        );

    public static Markup Table(IEnumerable<string> headings, IEnumerable<Markup> rows, string kind = "") =>
        Markup.Of(
            $"""
            <div class="scroll"><table class="{kind}">
            <thead><tr>{headings.Select(heading =>
                Markup.Of($"""<th scope="col"><span title="{heading}">{heading}</span></th>""")
            )}</tr></thead>
            <tbody>{rows}</tbody>
            </table></div>
            """
        );

    public static Markup Row(string heading, IEnumerable<Markup> cells, string kind = "") =>
        Markup.Of($"""<tr class="{kind}"><th scope="row"><span title="{heading}">{heading}</span></th>{cells}</tr>""");

    public static Markup Cell(string text, string kind = "") => Markup.Of($"""<td class="{kind}">{text}</td>""");

    /// <summary>Blue for a positive strength and orange for a negative one, solid at ±1.</summary>
    public static Markup Shade(double strength) =>
        Markup.Of($"rgba({(strength < 0 ? "209,96,42" : "31,102,179")},{Math.Abs(strength):0.###})");

    private static Markup StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return Markup.Of(FormattableStringFactory.Create(reader.ReadToEnd().Replace("{", "{{").Replace("}", "}}")));
    }
}
