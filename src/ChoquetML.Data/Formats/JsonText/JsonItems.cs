using System.Text.Json;

namespace ChoquetML.Data.Formats.JsonText;

/// <summary>Streams the elements of a JSON array, or the values of JSON Lines.</summary>
internal sealed class JsonItems(JsonTokens tokens, RowSource source)
{
    public IEnumerable<JsonItem> Read()
    {
        bool isInArray = false;
        bool isFirst = true;
        while (true)
        {
            JsonItem? item = null;
            long? start = null;
            try
            {
                if (!tokens.Read())
                {
                    break;
                }

                start = tokens.Line;
                if (tokens.Type == (isInArray ? JsonTokenType.EndArray : JsonTokenType.StartArray))
                {
                    isInArray = !isInArray;
                    continue;
                }

                // Only the first object can be a document around the whole table.
                item = ReadItem("", tokens.BytesRead + (isFirst ? FileLimits.JsonDocumentBytes : FileLimits.RowLength));
            }
            catch (JsonException)
            {
                string text = tokens.SkipLine();
                source.Faults.Add(
                    tokens.Line,
                    $"{Phrase.Quote(text)} is not valid JSON",
                    "Check the quotes, commas and brackets there."
                );

                // Only JSON Lines has a place where reading can go on.
                if (isInArray || isFirst || start != tokens.Line)
                {
                    source.Faults.ThrowIfAny();
                }
            }

            isFirst = false;
            if (item is not null)
            {
                yield return item;
            }
        }

        if (!tokens.IsAtEnd())
        {
            throw Unfinished();
        }
    }

    private JsonItem ReadItem(string key, long lastByte)
    {
        var (line, type) = (tokens.Line, tokens.Type);
        if (type is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            return new(line, type, tokens.Text, [], key);
        }

        var children = new List<JsonItem>();
        string childKey = "";
        while (Next(lastByte) is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            if (tokens.Type == JsonTokenType.PropertyName)
            {
                childKey = tokens.Text;
            }
            else
            {
                children.Add(ReadItem(childKey, lastByte));
            }
        }

        return new(line, type, "", children, key);
    }

    private JsonTokenType Next(long lastByte) =>
        !tokens.Read() ? throw Unfinished()
        : tokens.BytesRead > lastByte ? throw TooLong()
        : tokens.Type;

    private TableException Unfinished() =>
        tokens.IsOverlong
            ? TooLong()
            : source.Error(
                tokens.Line,
                "a JSON array, object, string or comment is not closed. Check that the file is complete."
            );

    private TableException TooLong() =>
        source.Error(
            tokens.Line,
            $"the JSON passes the limit of {FileLimits.RowLength >> 20} MB for a row, or {FileLimits.JsonDocumentBytes >> 20} MB for an object around the rows. Write an array of rows, without long texts."
        );
}
