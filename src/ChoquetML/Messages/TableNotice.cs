using Microsoft.ML.Runtime;

namespace ChoquetML;

/// <summary>What a notice about a table concerns.</summary>
public enum TableNoticeKind
{
    /// <summary>The file: its format, its header and its rows.</summary>
    File = 0,

    /// <summary>What a column is taken for, or that it is left out.</summary>
    Column = 1,

    /// <summary>Some cells of a column.</summary>
    Cells = 2,

    /// <summary>The label and its classes.</summary>
    Label = 3,

    /// <summary>A cell that is none of the categories that were expected.</summary>
    NewCategory = 4,
}

/// <summary>Something that was guessed about a table, or that looks wrong with it.</summary>
public sealed class TableNotice
{
    internal TableNotice(TableNoticeKind kind, bool isWarning, string sentence, string? columnName = null, long? line = null)
    {
        Kind = kind;
        IsWarning = isWarning;
        Sentence = sentence;
        ColumnName = columnName;
        Line = line;
    }

    /// <summary>What it concerns.</summary>
    public TableNoticeKind Kind { get; }

    /// <summary>Whether something may be wrong. Otherwise the notice only says what was guessed.</summary>
    public bool IsWarning { get; }

    /// <summary>The column, if it is about one.</summary>
    public string? ColumnName { get; }

    /// <summary>Where it was first met, if at one place: the file's line from 1, or for other data the row from 0.</summary>
    public long? Line { get; }

    /// <summary>What was found and done, and which options change that.</summary>
    public string Message => Describe(option => option.ToString());

    /// <summary>The options that the message names.</summary>
    public IReadOnlyList<OptionAdvice> Options => OptionAdvice.In(Sentence);

    internal string Sentence { get; }

    /// <summary>The message with each option spelled another way, such as a flag of your own program.</summary>
    public string Describe(Func<OptionAdvice, string> spellOption)
    {
        ArgumentNullException.ThrowIfNull(spellOption);
        return OptionAdvice.Fill(Sentence, spellOption);
    }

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
        : this([new TableNotice(TableNoticeKind.File, isWarning: true, sentence, line: line)], cause) { }

    internal TableException(TableNotice[] problems, Exception? cause = null)
        : base(string.Join(' ', problems.Select(problem => problem.Message)), cause) => Problems = problems.AsReadOnly();

    /// <summary>Each thing that is wrong, with its place and the options that would mend it.</summary>
    public IReadOnlyList<TableNotice> Problems { get; }
}
