namespace ChoquetML.Cli.Input;

/// <summary>The marks around a cell that holds a separator or a line break.</summary>
internal enum Quoting
{
    DoubleQuotes,
    SingleQuotes,

    /// <summary>Quotes are ordinary characters.</summary>
    None,
}
