namespace ChoquetML;

/// <summary>Something that was guessed about a table, or that looks wrong with it.</summary>
public sealed class TableNotice
{
    internal TableNotice(bool isWarning, string sentence, string? columnName = null, long? line = null)
    {
        IsWarning = isWarning;
        Sentence = sentence;
        ColumnName = columnName;
        Line = line;
    }

    /// <summary>Whether something may be wrong. Otherwise the notice only says what was guessed.</summary>
    public bool IsWarning { get; }

    /// <summary>The column, if it is about one.</summary>
    public string? ColumnName { get; }

    /// <summary>Where it was first met, if at one place: the file's line from 1, or for other data the row from 0.</summary>
    public long? Line { get; }

    /// <summary>What was found and done, and which options change that.</summary>
    public string Message => OptionAdvice.Fill(Sentence, option => option.ToString());

    /// <summary>The message with its options still marked, for <see cref="OptionAdvice.Fill"/>.</summary>
    internal string Sentence { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;

    internal void Log(IChannel channel)
    {
        if (IsWarning)
        {
            channel.Warning(MessageSensitivity.UserData, Message);
        }
        else
        {
            channel.Info(MessageSensitivity.UserData, Message);
        }
    }
}

/// <summary>A table that cannot be read, or that could mean two things.</summary>
public sealed class TableException : FormatException
{
    internal TableException(string sentence, Exception? cause = null, long? line = null)
        : this([new TableNotice(isWarning: true, sentence, line: line)], cause) { }

    internal TableException(TableNotice[] problems, Exception? cause = null)
        : base(string.Join(' ', problems.Select(problem => problem.Message)), cause) => Problems = problems;

    /// <summary>Each thing that is wrong, with its place and the options that would mend it.</summary>
    internal IReadOnlyList<TableNotice> Problems { get; }
}
