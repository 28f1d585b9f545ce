using ChoquetML.Core.PostFit.Graphs;
using ChoquetML.Messages;

namespace ChoquetML.Tables;

/// <summary>The sentinel values of one column: codes such as -999 that lie far outside its numbers, and so mean no value.</summary>
/// <remarks>All such codes are kept, also those that training did not meet, since a later file may use another.</remarks>
internal sealed class ColumnCodes(double[] codes)
{
    public static ColumnCodes None { get; } = new([]);

    /// <summary>The codes of a column of numbers, and a note of those that it holds.</summary>
    public static ColumnCodes Of(CellColumn cells, ValueFormat format, double[] values, bool onlyNegative = false)
    {
        // $999 and 99% are real amounts.
        var far = format.Kind == ValueKind.Number ? MissingCodes.OutsideOf(values) : [];
        double[] codes =
        [
            .. far.Where(code => code < 0 || (format.Unit.Length == 0 && !onlyNegative))
                .Except(NumbersIn(cells.Origin.Missing.Removed)),
        ];
        foreach (
            var held in values
                .Select(MissingCodes.CodeOf)
                .Where(code => !double.IsNaN(code) && codes.Contains(code))
                .GroupBy(code => code)
        )
        {
            string word = Text.Of($"{held.Key}");
            cells.Note(
                $"has {word} in {Phrase.Count(held.Count(), "row")}, far from its other values, so that counts as missing. Pass {Advice.NotMissingWords(word)} if it is real."
            );
        }

        return new(codes);
    }

    public static ColumnCodes Read(ModelReader reader) =>
        reader.Version == 1 ? None : new(reader.List("codes", int.MaxValue, () => reader.Number("codes", double.MinValue)));

    public void Write(ModelWriter writer) => writer.List(codes, writer.Number);

    /// <summary>Turns the codes among values that are counted from an origin into NaN.</summary>
    /// <param name="realWords">Texts that a later table's options call real values.</param>
    public Func<double, double> Filter(decimal origin = 0, IEnumerable<string>? realWords = null)
    {
        var shifted = codes
            .Except(NumbersIn(realWords ?? []))
            .SelectMany(MissingCodes.SpellingsOf)
            .Select(code => code - (double)origin)
            .ToHashSet();
        return shifted.Count == 0 ? value => value : value => shifted.Contains(value) ? double.NaN : value;
    }

    /// <summary>Reads the current row's value in a format, with NaN for a code.</summary>
    public Func<double> Filter(DataViewRow row, ColumnSource source, ValueFormat format)
    {
        var (read, filter) = (source.Values(row, format), Filter(format.Origin, source.Origin.Missing.Removed));
        return () => filter(read());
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
        words.Select(word =>
            Numbers.TryParse(word.Replace(',', '.'), '.', out float value) ? MissingCodes.CodeOf(value) : double.NaN
        );
}
