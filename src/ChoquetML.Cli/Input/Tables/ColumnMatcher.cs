namespace ChoquetML.Cli.Input.Tables;

/// <summary>Finds a model's columns in another file: by name, or by position where either has no names.</summary>
internal static class ColumnMatcher
{
    /// <summary>The file's column for each feature, and for the label or -1.</summary>
    public static (int[] Features, int Label) Match(TableReader reader, TableSchema schema, INotices notices)
    {
        if (reader.Options.HasHeader == false)
        {
            return MatchByPosition(reader, schema, notices);
        }

        // A column that is one feature exactly cannot also stand in for a lookalike.
        var exact = schema.Features.Select(feature => feature.Name).Append(schema.Label?.Name).ToHashSet();
        int Find(string name) =>
            reader.FindColumn(name) is >= 0 and int column
            && (reader.ColumnNames[column] == name || !exact.Contains(reader.ColumnNames[column]))
                ? column
                : -1;

        int[] features = [.. schema.Features.Select(feature => Find(feature.Name))];
        string[] absent =
        [
            .. schema.FeatureNames.Where((_, feature) => features[feature] < 0 || features.AsSpan().Count(features[feature]) > 1),
        ];
        if (absent.Length == 0)
        {
            return (features, schema.Label is { } label ? Find(label.Name) : -1);
        }

        return schema.Features.All(feature => feature.Name == ColumnLists.NameByPosition(feature.Position))
            ? MatchByPosition(reader, schema, notices)
            : throw new BadDataException(
                $"{reader.Name} lacks {Wording.Count(absent.Length, "column")} that the model needs: {Wording.QuoteAll(absent)}. It has {Wording.QuoteAll(reader.ColumnNames)}. "
                    + "Add or rename the columns, or pass --header no if the first row is data."
            );
    }

    /// <summary>The file's column for the groups, or -1.</summary>
    public static int MatchGroup(TableReader reader, TableSchema schema) =>
        schema.Group is not { } group ? -1
        : reader.Options.HasHeader == true ? reader.FindColumn(group.Name)
        : reader.ColumnNames.Count == schema.FileWidth ? group.Position
        : -1;

    private static (int[] Features, int Label) MatchByPosition(TableReader reader, TableSchema schema, INotices notices)
    {
        int width = reader.ColumnNames.Count,
            label = schema.Label?.Position ?? int.MaxValue;
        int[] positions = [.. schema.Features.Select(feature => feature.Position)];
        ((int[], int) match, string how) =
            width == schema.FileWidth || (width > schema.FileWidth && reader.FilledColumnCount <= schema.FileWidth)
                ? ((positions, label < width ? label : -1), "as in the training file")
            : width == positions.Length ? (([.. Enumerable.Range(0, width)], -1), "as the model's features in order")
            : width == schema.FileWidth - 1 && schema.Label is not null
                ? (
                    ([.. positions.Select(position => position > label ? position - 1 : position)], -1),
                    "as in the training file without its label"
                )
            : throw new BadDataException(
                $"{reader.Name} has {Wording.Count(width, "column")} and no names to match them by. The model needs its {Wording.Count(positions.Length, "feature")} in order, "
                    + $"or the {schema.FileWidth} columns of the training file, or a header with {Wording.QuoteAll(schema.FeatureNames)}."
            );
        notices.Note($"{reader.Name}: the columns are taken by position, {how}.");
        return match;
    }
}
