namespace ChoquetML.Cli.Input;

/// <summary>Receives what was guessed about a file, and what looks wrong with it.</summary>
internal interface INotices
{
    void Note(string message);

    void Warn(string message);
}
