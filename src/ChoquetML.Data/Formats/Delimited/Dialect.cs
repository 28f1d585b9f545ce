namespace ChoquetML.Data.Formats.Delimited;

/// <summary>A way to split text into cells.</summary>
internal sealed record Dialect(char Separator, Quoting Quoting)
{
    public char Quote => Quoting == Quoting.SingleQuotes ? '\'' : '"';

    /// <summary>The quotes that count when a line is split by itself.</summary>
    public string LineQuotes =>
        Quoting == Quoting.None ? ""
        : Quoting == Quoting.SingleQuotes || Separator == Separators.Blanks ? Tokens.AnyQuote
        : "\"";

    public override string ToString() =>
        Separators.Describe(Separator)
        + Quoting switch
        {
            Quoting.SingleQuotes => ", single quotes",
            Quoting.None => ", quotes as text",
            _ => "",
        };
}
