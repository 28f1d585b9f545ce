namespace ChoquetML.Inference;

/// <summary>Decides between classes and a number to predict, and reads the label.</summary>
/// <param name="Kind">Classes, true or false, or a number.</param>
/// <param name="Classes">The classes in order; for true or false, the false one first.</param>
/// <param name="Format">How a number is written.</param>
/// <param name="Values">Each row's number, or a code for its class; NaN for none.</param>
internal sealed record LabelFinding(LabelKind Kind, string[] Classes, ValueFormat? Format, double[] Values)
{
    private const int MostClasses = 10_000;
    private const int MostWholeClasses = 30;
    private const int MostFractionalClasses = 10;
    private const int LongestCode = 5;
    private const double ShareOfNumbers = 0.75;

    /// <summary>Whether the values are no amounts. A few whole numbers may be made into classes by a later step.</summary>
    public bool AreClasses { get; private init; } = Kind != LabelKind.Number;

    public MissingWords Missing { get; private init; } = MissingWords.Default;

    public ColumnCodes Codes { get; private init; } = ColumnCodes.None;

    /// <summary>The name of the class in a cell; 2.0 and 2 are one class.</summary>
    public static string ClassName(string cell) => CellText.WithoutZeroFraction(cell);

    public static bool? TruthOf(string text) =>
        CellText.LooseKey(text) switch
        {
            "TRUE" or "T" or "YES" or "Y" or "1" or "+1" or "POSITIVE" => true,
            "FALSE" or "F" or "NO" or "N" or "0" or "-1" or "NEGATIVE" => false,
            _ => null,
        };

    /// <param name="kind">What it is to be; not <see cref="LabelKind.FromType"/>.</param>
    /// <param name="areClassesStated">Whether the user has asked for classes.</param>
    /// <param name="keyValues">The classes, if the column is a key that lists them.</param>
    /// <param name="habits">Settles numbers that can be read in two ways.</param>
    public static LabelFinding Of(
        CellColumn cells,
        LabelKind kind,
        bool areClassesStated,
        string[] keyValues,
        TableHabits habits,
        Problems problems
    )
    {
        TextCells ReadClasses() => TextCells.Of(cells, ClassName, sofar => sofar.Categories.Count > MostClasses);
        var classes = ReadClasses();
        if (!areClassesStated && AreDates(classes))
        {
            problems.Add(
                cells,
                classes.Categories[0].FirstLine,
                $"the label holds dates, which are neither classes nor amounts. Predict the days from another date instead, or pass {Advice.LabelColumnName()} if another column is the label, or {AdviceFor(LabelKind.Classes)} if each date is a class."
            );
            problems.ThrowIfAny();
        }

        var survey =
            kind == LabelKind.Number || (kind == LabelKind.FromValues && cells.HasDigits && !cells.Origin.IsNominal)
                ? SurveyOf(cells)
                : null;
        if (survey is not null && (kind == LabelKind.Number || AreManyNumbers(classes, survey.Best.Format)))
        {
            var reading = habits.Choose(cells, survey);
            ValueFaults.RequireFinite(cells, reading, problems);
            reading = ValueFaults.Resolve(cells, reading, problems, AdviceFor(LabelKind.Classes));
            var codes = ColumnCodes.Of(cells, reading.Format, reading.Values);
            var format = reading.Format with { ReadsRemainders = true };
            return new(LabelKind.Number, [], format, codes.Filter(reading.Values))
            {
                Missing = cells.Origin.Missing,
                Codes = codes,
                AreClasses = classes.Categories.Count <= MostWholeClasses && !AreManyNumbers(classes, reading.Format),
            };
        }

        // An earlier step that made keys has settled the classes.
        var missing =
            keyValues.Length > 0
                ? cells.Origin.Missing.Then([], [.. keyValues.Where(cells.MayBeName)])
                : MissingAmong(cells, classes, problems);
        if (missing != cells.Origin.Missing)
        {
            cells.Origin = cells.Origin with { Missing = missing };
            classes = ReadClasses();
        }

        if (classes.Categories.Count > MostClasses)
        {
            problems.Add(
                cells,
                classes.Categories[^1].FirstLine,
                $"the label passes the limit of {Phrase.Count(MostClasses, "class", "classes")}. Pass {Advice.LabelColumnName()} if another column is the label, or {AdviceFor(LabelKind.Number)} for a number."
            );
        }

        WarnOfOddClasses(cells, classes);
        bool isBinary = kind == LabelKind.TrueOrFalse;
        string[] names =
            isBinary ? FalseAndTrue(cells, classes, problems)
            : keyValues.Length > 0 ? keyValues
            : Sorted(classes);
        return new(isBinary ? kind : LabelKind.Classes, names, null, [.. classes.Keys()]) { Missing = missing };
    }

    private static bool AreDates(TextCells classes) =>
        classes.Categories.Count > MostFractionalClasses
        && classes.Categories.Take(MostWholeClasses).All(each => ValueFormat.Of(each.Text)?.Kind == ValueKind.Date);

    /// <summary>The words for no label among classes. A code such as -999 is one, and NA among EU and APAC is not.</summary>
    private static MissingWords MissingAmong(CellColumn cells, TextCells classes, Problems problems)
    {
        var missing = cells.Origin.Missing;
        string[] names = [.. classes.Categories.Select(each => each.Text)];
        double[] numbers = Array.ConvertAll(names, name => (double)Numbers.ValueOf(name));
        if (Array.TrueForAll(numbers, double.IsFinite))
        {
            // 99 is as often the class "other".
            double[] rows = [.. classes.Codes.Where(code => code >= 0).Select(code => numbers[code])];
            double[] real = ColumnCodes.Of(cells, missing.PlainFormat, rows, onlyNegative: true).Filter(numbers);
            return missing.Then([.. names.Where((_, place) => double.IsNaN(real[place]))], []);
        }

        var unlabelled = cells.Tally(row => row < classes.Codes.Count && classes.Codes[row] < 0, MostClasses).Texts;
        CountedText[] doubtful = [.. unlabelled.Where(each => cells.MayBeName(each.Text))];
        if (doubtful is not [var first, ..] || Array.TrueForAll(names, name => TruthOf(name) is not null))
        {
            return missing;
        }

        static bool IsCode(string name) => name.Length is > 1 and <= LongestCode && name.All(char.IsAsciiLetterUpper);
        if (doubtful is [{ Text: "NA" }] && Array.TrueForAll(names, IsCode))
        {
            cells.Note(
                $"has 'NA' among other codes in capitals, so that is a class. Pass {Advice.MissingWords("NA")} if it means no label."
            );
            return missing.Then([], ["NA"]);
        }

        problems.Add(
            cells,
            first.FirstLine,
            $"{Phrase.Quote(first.Text)} could be a class or mean no label. Pass {Advice.NotMissingWords(first.Text)} if it is a class, or {Advice.MissingWords(first.Text)} to leave its rows out."
        );
        return missing;
    }

    private static string AdviceFor(LabelKind kind) => OptionAdvice.Mark(nameof(LabelKind), [kind]);

    // Numbers go by value, so that 10 follows 9.
    private static string[] Sorted(TextCells classes) =>
        [
            .. classes
                .Categories.Select(each => each.Text)
                .OrderBy(text => Numbers.TryParse(text, '.', out float value) ? value : float.PositiveInfinity)
                .ThenBy(text => text, StringComparer.Ordinal),
        ];

    private static string[] FalseAndTrue(CellColumn cells, TextCells classes, Problems problems)
    {
        string[] names = Sorted(classes);
        if (Array.TrueForAll(names, name => TruthOf(name) is not null))
        {
            string NameOf(bool truth) => Array.Find(names, name => TruthOf(name) == truth) ?? truth.ToString();
            return [NameOf(false), NameOf(true)];
        }

        if (names.Length == 2)
        {
            cells.Note($"is true for {Phrase.Quote(names[1])}, and false for {Phrase.Quote(names[0])}.");
        }
        else
        {
            problems.Add(
                cells,
                classes.Categories[^1].FirstLine,
                $"the label has {Phrase.Count(names.Length, "class", "classes")}, not two. Pass {AdviceFor(LabelKind.Classes)}."
            );
        }

        return names;
    }

    // A duration can be predicted as seconds, but a float cannot hold a date.
    private static Survey SurveyOf(CellColumn cells) =>
        FormatSearch.Find(cells, numbersOnly: false) is { Best.Format.Kind: not ValueKind.Date } survey
            ? survey
            : FormatSearch.Find(cells, numbersOnly: true);

    // Bands such as 10-19 are classes, so only plain values count as numbers here.
    private static bool AreManyNumbers(TextCells classes, ValueFormat format)
    {
        var exact = format with { ReadsRemainders = false };
        var other = exact with { DecimalMark = DecimalMarks.Other(format.DecimalMark) };
        double NumberIn(string cell) =>
            exact.TryParse(cell, out double number) || other.TryParse(cell, out number) ? number : double.NaN;

        double[] numbers = [.. classes.Categories.Select(each => NumberIn(each.Text)).Where(number => !double.IsNaN(number))];
        int different = classes.Categories.Count;
        bool mostDiffer = different * 2 > classes.FilledRows;
        bool hasManyAmounts =
            different > MostWholeClasses
            && classes.Categories.Count(each => format.TryParse(each.Text, out _)) >= ShareOfNumbers * different;
        bool areMany = Array.TrueForAll(numbers, double.IsInteger)
            ? different > MostWholeClasses || (mostDiffer && different > MostFractionalClasses)
            : different > MostFractionalClasses || (mostDiffer && different > 2);
        return hasManyAmounts || (areMany && numbers.Length >= ShareOfNumbers * different);
    }

    private static void WarnOfOddClasses(CellColumn cells, TextCells classes)
    {
        classes.WarnOfLookalikes(cells, isLabel: true);
        var single = classes.Categories.Where(category => category.Rows == 1).ToList();
        string another = $"Pass {Advice.LabelColumnName()} if another column is the label.";
        if (classes.Categories.Count == 1)
        {
            cells.Warn($"has only one class, {Phrase.Quote(classes.Categories[0].Text)}. {another}", isLabel: true);
        }
        else if (single.Count > MostFractionalClasses && single.Count * 2 > classes.Categories.Count)
        {
            cells.Warn($"has {Phrase.Count(single.Count, "class", "classes")} of one row each. {another}", isLabel: true);
        }
        else if (single.Count > 0 && classes.FilledRows > MostFractionalClasses)
        {
            cells.Warn(
                $"has {Phrase.Count(single.Count, "class", "classes")} of only one row: {Phrase.QuoteAll(single.Select(category => category.Text))} ({cells.Source.Place(single[0].FirstLine)}). Check for a typing mistake.",
                single[0].FirstLine,
                isLabel: true
            );
        }
    }
}
