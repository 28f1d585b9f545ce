namespace ChoquetML.Messages;

/// <summary>An option that a notice about a table names.</summary>
/// <param name="Name">The name of its property in the options of <c>FeaturizeTable</c> or <c>LoadTable</c>.</param>
/// <param name="Values">The value to give it, or the entries to add to it if it is a list; empty if only the user can know.</param>
internal sealed partial record OptionAdvice(string Name, string[] Values)
{
    // Unicode keeps these three for a program's own use. They mark the options in a sentence until it is shown.
    private const char Start = '\uFDD0';
    private const char Divider = '\uFDD1';
    private const char End = '\uFDD2';

    /// <summary>The option as a program would set it, such as <c>Separator = ';'</c>.</summary>
    public override string ToString() =>
        Values switch
        {
            [] => Name,
            _ when Name.EndsWith('s') => $"{Name} = [{string.Join(", ", Values.Select(value => $"\"{value}\""))}]",
            _ when Name.EndsWith("Name", StringComparison.Ordinal) => $"{Name} = \"{Values[0]}\"",
            ["\t"] => $@"{Name} = '\t'",
            [[var character]] => $"{Name} = '{character}'",
            ["True" or "False"] => $"{Name} = {Values[0].ToLowerInvariant()}",
            _ => $"{Name} = {Values[0]}",
        };

    /// <summary>The option as a piece of a notice's sentence.</summary>
    public static string Mark(string name, IEnumerable<object?> values) =>
        $"{Start}{string.Join(Divider, values.OfType<object>().Select(value => Escape($"{value}")).Prepend(name))}{End}";

    /// <summary>Keeps a user's text from being taken for an option.</summary>
    public static string Escape(string text) => text.Replace(Start, '\uFFFD').Replace(Divider, '\uFFFD').Replace(End, '\uFFFD');

    public static string Fill(string sentence, Func<OptionAdvice, string> spell) =>
        Marked().Replace(sentence, match => spell(Of(match.Groups[1].Value.Split(Divider))));

    private static OptionAdvice Of(string[] pieces) => new(pieces[0], pieces[1..]);

    [GeneratedRegex("\uFDD0([^\uFDD0\uFDD2]*)\uFDD2")]
    private static partial Regex Marked();
}
