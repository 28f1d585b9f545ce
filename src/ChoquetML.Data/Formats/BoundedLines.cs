using System.Text;

namespace ChoquetML.Data.Formats;

/// <summary>Reads lines without buffering a whole file in search of a line end.</summary>
internal static class BoundedLines
{
    /// <summary>The lines, numbered from 1. The reader stands just past the last one that was taken.</summary>
    public static IEnumerable<(long Line, string Text)> Read(TextReader reader, RowSource source)
    {
        var text = new StringBuilder();
        long line = 1;
        while (reader.Read() is >= 0 and int next)
        {
            if (next is not ('\r' or '\n'))
            {
                text.Append(text.Length < FileLimits.RowLength ? (char)next : throw source.TooLong(line));
                continue;
            }

            if (next == '\r' && reader.Peek() == '\n')
            {
                reader.Read();
            }

            yield return (line++, text.ToString());
            text.Clear();
        }

        if (text.Length > 0)
        {
            yield return (line, text.ToString());
        }
    }
}
