namespace ChoquetML.Data.Common;

/// <summary>Passes on what was guessed about a file, and what looks wrong with it.</summary>
internal sealed class Notices(Action<TableNotice>? listener)
{
    public void Note(string sentence, long? line = null) =>
        Tell(new(TableNoticeKind.File, isWarning: false, sentence, line: line));

    public void Warn(string sentence, long? line = null) =>
        Tell(new(TableNoticeKind.File, isWarning: true, sentence, line: line));

    public void Tell(TableNotice notice) => listener?.Invoke(notice);
}
