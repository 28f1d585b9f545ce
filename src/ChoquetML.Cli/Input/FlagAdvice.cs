namespace ChoquetML.Cli.Input;

/// <summary>Words the library's notices for the command line: each option becomes its flag, ready to paste.</summary>
internal static class FlagAdvice
{
    /// <summary>With the names of the file's columns, flags give them by number.</summary>
    public static void Tell(this INotices notices, TableNotice notice, IReadOnlyList<string>? names = null)
    {
        string message = MessageOf(notice, names);
        if (notice.IsWarning)
        {
            notices.Warn(message);
        }
        else
        {
            notices.Note(message);
        }
    }

    public static BadDataException ToFailure(TableException error, IReadOnlyList<string>? names = null) =>
        new(string.Join(' ', error.Problems.Select(problem => MessageOf(problem, names))), error);

    private static string MessageOf(TableNotice notice, IReadOnlyList<string>? names) =>
        OptionAdvice.Fill(notice.Sentence, option => FlagOf(option, names));

    private static string FlagOf(OptionAdvice option, IReadOnlyList<string>? names)
    {
        string NumberOf(string name) => names?.ToList().IndexOf(name) is >= 0 and int column ? $"{column + 1}" : Quoted(name);

        var (flag, spell) = option.Name switch
        {
            nameof(TableFeaturizingEstimator.Options.IgnoredColumns) => ("--ignore", NumberOf),
            nameof(TableFeaturizingEstimator.Options.CategoricalColumns) => ("--categorical", NumberOf),
            nameof(TableFeaturizingEstimator.Options.TextColumns) => ("--text", NumberOf),
            nameof(TableFeaturizingEstimator.Options.NumericColumns) => ("--numeric", NumberOf),
            nameof(TableFeaturizingEstimator.Options.GroupColumnName) => ("--group", NumberOf),
            nameof(TableFeaturizingEstimator.Options.IdColumnName) => ("--id", NumberOf),
            nameof(TableFeaturizingEstimator.Options.LabelColumnName) => ("--label", NumberOf),
            nameof(TableFeaturizingEstimator.Options.LabelKind) => ("--task", WordOf),
            nameof(TableOptions.MissingWords) => ("--missing", Quoted),
            nameof(TableOptions.NotMissingWords) => ("--not-missing", Quoted),
            nameof(TableOptions.DecimalMark) => ("--decimal", mark => mark == "," ? "comma" : "point"),
            nameof(TableOptions.DateOrder) => ("--date-order", WordOf),
            nameof(TableOptions.HasHeader) => ("--header", WordOf),
            nameof(TableOptions.Quoting) => ("--quote", WordOf),
            nameof(TableOptions.SkipLines) => ("--skip", WordOf),
            _ => ($"--{option.Name.ToLowerInvariant()}", (Func<string, string>)WordOf),
        };

        // On its own, a word that starts with -- would be taken for a flag.
        string With(string value) => $"{flag}{(value.StartsWith("--", StringComparison.Ordinal) ? '=' : ' ')}{spell(value)}";
        return string.Join(' ', option.Values.Select(With).DefaultIfEmpty(flag));
    }

    /// <summary>An option's value as its flag takes it.</summary>
    public static string WordOf(string value) =>
        value switch
        {
            nameof(LabelKind.Classes) => "classification",
            nameof(LabelKind.Number) => "regression",
            nameof(DateOrder.DayMonthYear) => "dmy",
            nameof(DateOrder.MonthDayYear) => "mdy",
            nameof(DateOrder.YearMonthDay) => "ymd",
            nameof(Quoting.DoubleQuotes) => "double",
            nameof(Quoting.SingleQuotes) => "single",
            nameof(Quoting.None) => "none",
            "True" => "yes",
            "False" => "no",
            "," => "comma",
            ";" => "semicolon",
            "\t" => "tab",
            " " => "space",
            _ => Quoted(value),
        };

    private static string Quoted(string word) =>
        word.TrimStart('-') is [_, ..] digits && !word.StartsWith("--", StringComparison.Ordinal) && digits.All(char.IsAsciiDigit)
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}

/// <summary>Receives what was guessed about a file, and what looks wrong with it.</summary>
internal interface INotices
{
    void Note(string message);

    void Warn(string message);
}
