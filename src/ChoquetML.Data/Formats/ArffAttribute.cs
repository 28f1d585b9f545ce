using System.Globalization;

namespace ChoquetML.Data.Formats;

/// <summary>A column as an ARFF header declares it.</summary>
internal sealed class ArffAttribute
{
    private const string DateType = "date";

    private readonly HashSet<string>? _allowed;
    private readonly string? _datePattern;

    /// <param name="name">The column's name.</param>
    /// <param name="type">What follows the name, such as real, {a,b} or date "dd-MM-yyyy".</param>
    public ArffAttribute(string name, string type)
    {
        Name = name;
        if (type.StartsWith('{'))
        {
            int end = type.LastIndexOf('}');
            string list = type[1..(end < 0 ? type.Length : end)];
            Values = list.Contains(',') ? Tokens.SplitAt(list, ',') : Tokens.SplitAtBlanks(list);
            _allowed = [.. Values.Append(list.Trim()).Select(CellText.WithoutZeroFraction)];
        }
        else if (type.StartsWith(DateType, StringComparison.OrdinalIgnoreCase))
        {
            // Java's letters for the fields of a date are .NET's, but for these.
            _datePattern = Tokens
                .SplitAt(type[DateType.Length..], '\n')[0]
                .Replace('S', 'f')
                .Replace(" a", " tt", StringComparison.Ordinal);
        }
    }

    public string Name { get; }

    /// <summary>The values of a nominal attribute, or null.</summary>
    public string[]? Values { get; }

    /// <summary>What a sparse row leaves out: the zero of a nominal attribute is its first value.</summary>
    public Token Zero => new(Values is [var first, ..] ? first : "0", IsQuoted: true);

    public bool Allows(string value) => _allowed?.Contains(CellText.WithoutZeroFraction(value)) != false;

    /// <summary>A date in the declared pattern as ISO text; any other value as it is.</summary>
    public string Standardize(string value) =>
        _datePattern is { Length: > 1 }
        && _datePattern.Contains('y')
        && DateTime.TryParseExact(
            value,
            _datePattern,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var date
        )
            ? IsoText.Of(date, withTime: _datePattern.AsSpan().ContainsAny('H', 'h'))
            : value;
}
