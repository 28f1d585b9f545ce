namespace ChoquetML.Data.Common;

/// <summary>Passes on what was guessed about a file, and what looks wrong with it.</summary>
internal sealed class Notices(Action<TableNotice>? listener)
{
    public void Note(string sentence, long? line = null) => Tell(new(isWarning: false, sentence, line: line));

    public void Warn(string sentence, long? line = null) => Tell(new(isWarning: true, sentence, line: line));

    public void Tell(TableNotice notice) => listener?.Invoke(notice);
}

/// <summary>The members of <see cref="TableOptions"/> that sentences about a file name.</summary>
internal static class FileAdvice
{
    public static string Encoding => OptionAdvice.Mark(nameof(TableOptions.Encoding), []);

    public static string SkipLines => OptionAdvice.Mark(nameof(TableOptions.SkipLines), []);

    public static string Sheet => OptionAdvice.Mark(nameof(TableOptions.Sheet), []);

    public static string Separator(char? separator = null) => OptionAdvice.Mark(nameof(TableOptions.Separator), [separator]);

    public static string Quoting(Quoting quoting) => OptionAdvice.Mark(nameof(TableOptions.Quoting), [quoting]);

    public static string HasHeader(bool? hasHeader = null) => OptionAdvice.Mark(nameof(TableOptions.HasHeader), [hasHeader]);
}

/// <summary>Counts the lines on which something was found, and remembers the first few for a message.</summary>
internal sealed class LineList
{
    private const int MostListed = 8;

    private readonly List<long> _first = [];

    public long Count { get; private set; }

    public void Add(long line) => AddIf(true, line);

    public void AddIf(bool isFound, long line)
    {
        if (isFound && ++Count <= MostListed)
        {
            _first.Add(line);
        }
    }

    public void Tell(Notices notices, string file, string warning)
    {
        if (Count > 0)
        {
            notices.Warn($"{file}, {this}: {warning}", _first[0]);
        }
    }

    public override string ToString() =>
        $"{(Count == 1 ? "line" : "lines")} {string.Join(", ", _first)}{(Count > _first.Count ? $" and {Count - _first.Count} more" : "")}";
}
