namespace ChoquetML;

/// <summary>The marks around a cell that holds a separator or a line break.</summary>
public enum Quoting
{
    /// <summary><c>"a, b"</c></summary>
    DoubleQuotes = 0,

    /// <summary><c>'a, b'</c></summary>
    SingleQuotes = 1,

    /// <summary>Quotes are ordinary characters.</summary>
    None = 2,
}
