using System.Net;

namespace ChoquetML.Cli.Reports.Documents;

/// <summary>
/// A piece of HTML. It can only be made from a template, whose holes are escaped unless they are HTML themselves.
/// </summary>
internal sealed class Markup
{
    private readonly string _html;

    private Markup(string html) => _html = html;

    public static Markup Empty { get; } = new("");

    public static Markup Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, Array.ConvertAll(template.GetArguments(), Escape)));

    public override string ToString() => _html;

    private static object? Escape(object? hole) =>
        hole switch
        {
            Markup or int or long or double => hole,
            IEnumerable<Markup> parts => string.Join('\n', parts),
            _ => WebUtility.HtmlEncode(SafeText.Visible(hole?.ToString() ?? "")),
        };
}
