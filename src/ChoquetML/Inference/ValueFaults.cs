namespace ChoquetML.Inference;

/// <summary>Deals with the odd cells of a column of values: it says what became of them, or that they could mean two things.</summary>
internal static class ValueFaults
{
    private const int MostExamples = 3;

    /// <summary>The reading with its strays as missing values, unless they are a problem.</summary>
    /// <param name="otherUse">The option that makes the column no values.</param>
    public static Reading Resolve(CellColumn cells, Reading reading, Problems problems, string otherUse)
    {
        var format = reading.Format;
        var strays = reading.Strays.Texts;
        if (format.Unit == "%" && !HasBareFractions(cells, format, problems))
        {
            format = format with { RefusesFractions = true };
            reading = reading with { Format = format };
        }

        if (strays.Where(stray => StrayRules.IsWrittenOtherwise(stray.Text, format)).Take(1).ToList() is [var rival])
        {
            problems.Add(cells, rival.FirstLine, $"{Phrase.Quote(rival.Text)} {ColumnSource.OtherWay(format)}");
            return reading;
        }

        bool HasTooManyStrays() =>
            reading.ValueRows == 0 || (format.Kind == ValueKind.Number && StrayRules.HasManyOddNumbers(reading));
        if (strays.Count > 0 && HasTooManyStrays())
        {
            var example = strays.OrderByDescending(stray => Numbers.HasDigit(stray.Text)).First();
            string others = reading.Strays.Rows > 1 ? $", like {Phrase.Count(reading.Strays.Rows, "cell")} in all" : "";
            problems.Add(
                cells,
                example.FirstLine,
                $"{Phrase.Quote(example.Text)} is not {Noun(format)}{others}. Write the column one way, or pass {otherUse} if they are no values."
            );
            return reading;
        }

        Tell(cells, reading, otherUse);
        string[] words = [.. format.MissingWords, .. strays.Select(stray => stray.Text)];
        return strays.Count == 0 ? reading : reading with { Format = format with { MissingWords = words } };
    }

    /// <summary>Refuses values that a model cannot learn from.</summary>
    public static void RequireFinite(CellColumn cells, Reading reading, Problems problems)
    {
        if (!reading.IsFinite)
        {
            var first = cells.Tally(row => float.IsInfinity((float)reading.Values[row]), 1).Texts[0];
            problems.Add(
                cells,
                first.FirstLine,
                $"{Phrase.Quote(first.Text)} is infinite or beyond ±3.4e38. Correct it, or pass {Advice.MissingWords(first.Text)} if it means no value."
            );
        }
    }

    public static void WarnOfOtherMark(CellColumn cells, ValueFormat format)
    {
        if (cells.Source.FileName is not null && format.DecimalMark != cells.Origin.LikelyMark)
        {
            cells.Warn(
                $"is read with decimal {DecimalMarks.Word(format.DecimalMark)}s, unlike the start of the file. Pass {Advice.CategoricalColumns(cells.Name)} if its cells are no numbers."
            );
        }
    }

    private static void Tell(CellColumn cells, Reading reading, string otherUse)
    {
        bool IsPlaceholder(CountedText cell) => reading.Format.TryParse(cell.Text, out double value) && double.IsNaN(value);

        var mended = reading.Mended.Texts.Where(cell => !IsPlaceholder(cell)).ToList();
        var gaps = reading.Strays.Texts.Concat(reading.Mended.Texts.Where(IsPlaceholder)).OrderBy(gap => gap.FirstLine).ToList();
        if (mended.Count + gaps.Count == 0)
        {
            return;
        }

        string Example(CountedText cell)
        {
            _ = reading.Format.TryParse(cell.Text, out double value);
            string number = Text.Of($"{value + (double)reading.Format.Origin:0.######} {reading.Format.Unit}").TrimEnd();
            return $"{Phrase.Quote(cell.Text)} ({cells.Source.Place(cell.FirstLine)}) as {number}";
        }

        int rows = reading.Mended.Rows - reading.Mended.Texts.Where(IsPlaceholder).Sum(cell => cell.Rows);
        var kinds = mended.DistinctBy(cell => string.Concat(cell.Text.Where(c => !char.IsDigit(c) && c is not ('.' or ','))));
        string?[] findings =
        [
            mended.Count == 0
                ? null
                : $"has {Phrase.Count(rows, "cell")} with more than a number, read like this: {string.Join(", ", kinds.Take(MostExamples).Select(Example))}.",
            gaps.Count == 0
                ? null
                : $"has cells that are not {Noun(reading.Format)}, and count as missing: {Phrase.List(gaps.Select(cells.Cite), MostExamples)}.",
        ];
        cells.Warn(
            string.Join(" It also ", findings.OfType<string>()) + $" Pass {otherUse} if that is wrong.",
            mended.Concat(gaps).Min(cell => cell.FirstLine)
        );
    }

    private static string Noun(ValueFormat format) =>
        format switch
        {
            { Kind: ValueKind.Number, Unit: "" } => "a number",
            { Kind: ValueKind.Number } => $"a number in {Phrase.Quote(format.Unit)}",
            { Kind: ValueKind.Date } => "a date",
            _ => "a time",
        };

    // Spreadsheets store 45% as 0.45, but a column of percentages reads that as 0.45%.
    private static bool HasBareFractions(CellColumn cells, ValueFormat format, Problems problems)
    {
        var bare = Reading.Of(cells, format with { Unit = "", ReadsRemainders = false });
        if (bare.Known.All(value => Math.Abs(value) <= 1) && !bare.Known.All(double.IsInteger))
        {
            var example = cells.Tally(row => bare.Values[row] % 1 is < 0 or > 0, 1).Texts[0];
            problems.Add(
                cells,
                example.FirstLine,
                $"{Phrase.Quote(example.Text)} has no % sign in a column of percentages, so it could be a fraction or a percentage. Write it with the sign."
            );
        }

        return bare.Known.Any(value => Math.Abs(value) is > 0 and < 1);
    }
}

/// <summary>Gathers the cells of a table that could mean two things, so that one run reports those of several columns.</summary>
internal sealed class Problems
{
    private const int MostListed = 5;

    private readonly List<(int Position, TableNotice Notice)> _found = [];

    /// <summary>Adds a problem whose message names its own fix.</summary>
    public void Add(CellColumn cells, long line, string message) => _found.Add((cells.Origin.Position, cells.At(line, message)));

    public void ThrowIfAny()
    {
        if (_found.Count == 0)
        {
            return;
        }

        var all = _found.OrderBy(problem => problem.Position).Select(problem => problem.Notice).ToList();
        string others = Phrase.QuoteAll(all.Skip(MostListed).Select(problem => problem.ColumnName!).Distinct());
        TableNotice[] rest = others.Length == 0 ? [] : [new(isWarning: true, $"There are more problems in {others}.")];
        throw new TableException([.. all.Take(MostListed), .. rest]);
    }
}
