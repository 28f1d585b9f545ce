namespace ChoquetML.Cli.Reports;

/// <summary>What a program must do to a file's cells first, since a graph cannot read text as the tool does.</summary>
internal static class OnnxPreparations
{
    public static IEnumerable<string> Of(TrainedModel model)
    {
        ValueEncoder[] columns = model.KnowsColumns ? [.. model.Schema.Encoders.OfType<ValueEncoder>()] : [];
        var steps = columns
            .Where(column => !column.IsPlainIn(model.Input))
            .SelectMany(column => column.Conversions)
            .SelectMany(StepsOf);
        string[] words = [.. columns.SelectMany(column => column.Format.MissingWords).Except(MissingWords.Default.All)];
        return words is [] ? steps : steps.Append($"Give NaN, or an empty text, in place of {Phrase.QuoteAll(words)}.");
    }

    /// <summary>For each input of the graph, what to give it.</summary>
    public static IEnumerable<(string Input, string Text)> ByInput(TrainedModel model) =>
        from column in model.KnowsColumns ? model.Schema.Encoders : []
        from part in column.AfterConversion().Index()
        let steps = column is ValueEncoder values && !values.IsPlainIn(model.Input) ? StepsOf(values.Conversions[part.Index]) : []
        let form = part.Item is ValueEncoder
            ? "A float, or NaN if it is missing."
            : "A text as training spelled it, or an empty one if it is missing."
        select (part.Item.Name, string.Join(' ', steps.Append(form)));

    private static IEnumerable<string> StepsOf(ColumnConversion conversion) =>
        conversion.Format.Kind == ValueKind.Number ? OfNumber(conversion) : [OfTime(conversion)];

    private static IEnumerable<string> OfNumber(ColumnConversion conversion)
    {
        string name = Phrase.Quote(conversion.InputColumnName);
        if (conversion.Format.Origin != 0)
        {
            yield return FormattableString.Invariant(
                $"Subtract {conversion.Format.Origin} from {name}, which keeps its differences in a float."
            );
        }

        if (conversion.Format is { Unit: "", Origin: 0 })
        {
            yield return $"Give {name} as a plain number: a range as its middle, and NaN in place of a word.";
        }

        if (conversion.Format.Unit != "")
        {
            yield return $"Give {name} as a number, without its {Phrase.Quote(conversion.Format.Unit)}.";
        }
    }

    private static string OfTime(ColumnConversion conversion)
    {
        var format = conversion.Format;
        string source = Phrase.Quote(conversion.InputColumnName);
        string SeasonFrom(string shift) =>
            $"round(min(d, 365.2425 - d)), where d is (the days from 1970-01-01 to {source}{shift}) mod 365.2425";
        FormattableString recipe = conversion.Part switch
        {
            ValuePart.Amount when format.Kind == ValueKind.Date =>
                $"the days since {Seconds.ToDate((double)format.Origin):yyyy-MM-dd HH:mm:ss}, with their fraction",
            ValuePart.Amount when format.Origin != 0 => $"seconds, less {format.Origin}",
            ValuePart.Amount => $"seconds",
            ValuePart.DaysFromJanuary => $"{SeasonFrom("")}",
            ValuePart.DaysFromApril => $"{SeasonFrom(", less 90")}",
            ValuePart.Weekday => $"the English name of the weekday of {source}, such as Monday",
            ValuePart.HoursFromMidnight => $"the hours between {source} and the nearest midnight, with their fraction",
            _ => $"the hours between {source} and the nearest 06:00, with their fraction",
        };
        static string Zone(double hours) => FormattableString.Invariant($"UTC{hours:+0.##;-0.##}");
        var offsets = format.Clock.Offsets.TakeLast(2).Order().Select(each => Zone(each / Seconds.PerHour));
        string clock = format.Clock.Offsets is [] or [0] ? "" : $" Its clock is {string.Join(", and in summer ", offsets)}.";
        return $"Give {Phrase.Quote(conversion.OutputColumnName)} as {FormattableString.Invariant(recipe)}.{clock}";
    }
}
