namespace ChoquetML.Tables;

/// <summary>The sentinel values of one column: codes such as -999 that lie far outside its numbers, and so mean no value.</summary>
/// <remarks>All such codes are kept, also those that training did not meet, since a later file may use another.</remarks>
internal sealed class ColumnCodes(double[] codes)
{
    // A service opens each column anew for every request.
    private Memo<decimal, Predicate<double>> UsualTests => field ??= new(origin => Test(origin));

    public static ColumnCodes None { get; } = new([]);

    /// <summary>The codes of a column of numbers, and a note of those that it holds.</summary>
    public static ColumnCodes Of(CellColumn cells, ValueFormat format, double[] values, bool onlyNegative = false)
    {
        // $999 and 99% are real amounts.
        var far = format.Kind == ValueKind.Number ? MissingCodes.OutsideOf(values) : [];
        var plausible = far.Where(code => code < 0 || (format.Unit.Length == 0 && !onlyNegative));
        var codes = new ColumnCodes([.. plausible.Except(NumbersIn(cells.Origin.Missing.Removed))]);
        foreach (var held in Array.FindAll(values, codes.Test()).GroupBy(MissingCodes.CodeOf))
        {
            string word = Text.Of($"{held.Key}");
            cells.Note(
                $"has {word} in {Phrase.Count(held.Count(), "row")}, far from its other values, so that counts as missing. Pass {Advice.NotMissingWords(word)} if it is real."
            );
        }

        return codes;
    }

    public static ColumnCodes Read(ModelReader reader) =>
        reader.Version == 1 ? None : new(reader.List("codes", int.MaxValue, () => reader.Number("codes", double.MinValue)));

    public void Write(ModelWriter writer) => writer.List(codes, writer.Number);

    /// <summary>Some values that are counted from an origin, with NaN for each code.</summary>
    public double[] Filter(double[] values, decimal origin = 0)
    {
        var isCode = Test(origin);
        return Array.Exists(values, isCode) ? Array.ConvertAll(values, value => isCode(value) ? double.NaN : value) : values;
    }

    /// <summary>Reads the current row's value in a format, with NaN for a code that its table's options do not call real.</summary>
    public Func<double> Filter(DataViewRow row, ColumnSource source, ValueFormat format)
    {
        var (read, realWords) = (source.Values(row, format), source.Origin.Missing.Removed);
        var isCode = realWords.Count == 0 ? UsualTests[format.Origin] : Test(format.Origin, realWords);
        return () => read() is var value && isCode(value) ? double.NaN : value;
    }

    /// <summary>The same in a graph, for a column of values.</summary>
    public Tensor Filter(Tensor values)
    {
        double[] spellings = [.. codes.SelectMany(MissingCodes.SpellingsOf)];
        return codes.Length == 0
            ? values
            : values.Unless(values.Is(values.Graph.Numbers(spellings, spellings.Length)).AsNumber.Sum > 0, double.NaN);
    }

    private static IEnumerable<double> NumbersIn(IEnumerable<string> words) =>
        words.Select(word => MissingCodes.CodeOf(Numbers.ValueOf(word)));

    private Predicate<double> Test(decimal origin = 0, IEnumerable<string>? realWords = null)
    {
        var spellings = codes.Except(NumbersIn(realWords ?? [])).SelectMany(MissingCodes.SpellingsOf);
        var shifted = spellings.Select(code => code - (double)origin).ToHashSet();

        // Most values are nearer to 0 than any code, which spares them the lookup.
        double nearest = shifted.Select(Math.Abs).DefaultIfEmpty(double.PositiveInfinity).Min();
        return value => Math.Abs(value) >= nearest && shifted.Contains(value);
    }
}
