namespace ChoquetML;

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
