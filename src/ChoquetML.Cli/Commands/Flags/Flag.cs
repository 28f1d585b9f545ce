namespace ChoquetML.Cli.Commands.Flags;

/// <summary>Makes options that are null unless given, and whose errors say what they accept.</summary>
internal static class Flag
{
    public static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    /// <summary>An option that may be repeated.</summary>
    public static Option<string[]> List(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    /// <remarks>Not for <see cref="bool"/>: the parser lets such an option take only true or false.</remarks>
    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = Array.ConvertAll(choices, choice => choice.Word);
        T? Parse(string text)
        {
            int place = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
            return place < 0 ? null : choices[place].Value;
        }

        var option = Parsed(name, string.Join('|', words), description, $"one of {string.Join(", ", words)}", Parse);
        option.CompletionSources.Add(words);
        return option;
    }

    public static Option<int?> Whole(string name, string description, int least, int most = int.MaxValue)
    {
        string range = most == int.MaxValue ? $"of at least {least}" : $"from {least} to {most}";
        return Parsed<int?>(name, "N", description, $"a whole number {range}", text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value : null
        );
    }

    public static Option<int?> Threads() =>
        Whole("--threads", "The most threads to use; results do not depend on it. [default: all cores]", 1);

    public static Option<int?> Folds(int least = 2) => Whole("--folds", "The number of folds. [default: 5]", least);

    public static Option<int?> Repeats(string description) => Whole("--repeats", $"{description} [default: 1]", 1, 1000);

    public static Option<double?> Chance(string name, string description, string example) =>
        Parsed<double?>(name, "0..1", description, $"a number above 0 and below 1, such as {example}", text =>
            NumberOf(text) is > 0 and < 1 and var value ? value : null
        );

    public static OutputOption Html() => new("--html", "Also write the results as one self-contained page.");

    public static Argument<string> Model() =>
        new("MODEL") { Description = "A model's zip file, from 'choquet train' or from your own program." };

    public static Argument<string?> OptionalData(string description) =>
        new("DATA") { Description = description, Arity = ArgumentArity.ZeroOrOne };

    public static Option<double?> Share(string name, string description) =>
        Parsed<double?>(name, "0..1", description, "a number from 0 to 1", text =>
            NumberOf(text) is >= 0 and <= 1 and var value ? value : null
        );

    public static Option<double?> Amount(string name, string description) =>
        Parsed<double?>(name, "N", description, "a number of at least 0", text =>
            NumberOf(text) is >= 0 and < double.PositiveInfinity and var value ? value : null
        );

    public static Option<T?> Parsed<T>(
        string name,
        string valueName,
        string description,
        string expected,
        Func<string, T?> parse
    ) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                {
                    result.AddError($"{name} takes {expected}, not {Phrase.Quote(result.Tokens[0].Value)}.");
                }

                return value;
            },
        };

    private static double NumberOf(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
}

/// <summary>An option that names a file to write.</summary>
internal sealed class OutputOption : Option<string?>
{
    public OutputOption(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = "FILE";
    }
}
