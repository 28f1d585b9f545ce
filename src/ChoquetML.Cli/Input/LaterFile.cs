using Microsoft.ML.Data;

namespace ChoquetML.Cli.Input;

/// <summary>Checks the blocks of a file against a trained schema, and says once what became of new and missing values.</summary>
internal sealed class LaterFile(TableSchema schema, INotices notices, bool isForDetector = false)
{
    private readonly OrderedDictionary<(string Name, bool IsNumber), long> _missing = [];
    private readonly HashSet<string> _withNewCategories = [];
    private readonly HashSet<string> _withStrays = [];
    private long _rows;
    private ColumnMatch? _match;
    private string _fileName = "";

    /// <summary>Whether the rows are added to a model that learns their new categories.</summary>
    public bool AreCategoriesLearned { get; init; }

    /// <summary>Reads every cell that the model needs, so that one that cannot be read is refused before its block is predicted.</summary>
    public ColumnMatch Check(Table block, bool refusesInfinity = false)
    {
        _fileName = block.Name;
        _rows += block.RowCount;
        _match ??= Match(block);
        _match.RefuseMisspeltKeys(block);
        foreach (var (encoder, source) in schema.Encoders.Zip(_match.Features()))
        {
            var key = (encoder.Name, encoder is ValueEncoder);
            int missing = encoder is ValueEncoder numbers
                ? CheckNumbers(block, source, numbers, refusesInfinity)
                : CheckTexts(block, source, encoder);
            _missing[key] = _missing.GetValueOrDefault(key) + missing;
        }

        return _match;
    }

    /// <summary>A whole file with labels, to test on or to learn from. The schema names what the user has not.</summary>
    public Dataset Labelled(Table table, bool isTest, ColumnSource? label = null, ColumnSource? group = null)
    {
        var match = Check(table, refusesInfinity: true);
        label ??= match[schema.Label?.Name];
        if (schema.Label is not null && label is null)
        {
            throw new BadDataException(
                $"{table.Name} lacks the label column {Phrase.Quote(schema.Label.Name)}, which {(isTest ? "a test file needs" : "rows to learn from need")}. Use 'choquet predict' for rows without labels."
            );
        }

        var dataset = Dataset.Of(table, schema, label, group ?? match[schema.Roles.Group]);
        if (schema.Label is { Kind: LabelKind.Classes } classes)
        {
            object?[] names = [.. table.Read(label!, classes.Names).Select(name => name.Length > 0 ? name : null)];
            WarnOfNew(table, label!, names, classes.Classes, isTest ? "Its rows count as errors." : "It is a new class.");
        }

        TellOfMissingValues();
        TableSummary.WarnOfMissingLabels(notices, dataset);
        return dataset;
    }

    public void TellOfMissingValues()
    {
        foreach (var kind in _missing.Where(column => column.Value > 0).GroupBy(column => column.Key.IsNumber))
        {
            string count = Phrase.Count(kind.Sum(column => column.Value), "missing value");
            string outcome =
                !kind.Key ? "missing text is a category of its own."
                : isForDetector ? "a row is judged by the numbers that it has."
                : "the training median stands in, and Auto learns from the gaps too.";
            notices.Note($"{_fileName}: {count} in {Phrase.QuoteAll(kind.Select(column => column.Key.Name))}; {outcome}");
        }
    }

    /// <summary>Gives the number of missing values.</summary>
    private int CheckNumbers(Table block, ColumnSource source, ValueEncoder encoder, bool refusesInfinity)
    {
        if (source.Column is { Type: TextDataViewType } column && encoder.Format.ReadsRemainders)
        {
            PassOverStrays(block.Columns[column.Index], source, encoder);
        }

        double[] values = block.Read(source, encoder.Values);
        return (refusesInfinity ? Dataset.Finite(block, source, values) : values).AsSpan().Count(double.NaN);
    }

    /// <summary>As in training, a slip among many values is missing, and does not get the file refused.</summary>
    private void PassOverStrays(CellColumn cells, ColumnSource source, ValueEncoder encoder)
    {
        if (source.PassOverStrays(cells, encoder.Format, most: (_rows - 1) / 2) is [int row, ..] && _withStrays.Add(cells.Name))
        {
            string cell = Phrase.Quote(cells.Texts.GetEnumerator().At(row).ToString());
            string expected = ValueReader.Expected(encoder.Format);
            notices.Tell(
                cells.At(
                    cells.Lines[row],
                    $"{cell} counts as missing, since the model expects {expected}. Later cells like this are not listed."
                )
            );
        }
    }

    private int CheckTexts(Table block, ColumnSource source, ColumnEncoder encoder)
    {
        object?[] values = block.Read(source, encoder.Keys);
        if (!AreCategoriesLearned && encoder is CategoryEncoder { Categories: [_, ..] known })
        {
            string outcome = isForDetector ? "That adds to its row's score." : "The model answers without it.";
            WarnOfNew(block, source, values, known, outcome);
        }

        return values.Count(value => value is null);
    }

    private ColumnMatch Match(Table table)
    {
        var match = new ColumnMatch(schema, table.Schema);
        var features = schema.FeatureColumns;
        if (match.Absent is [_, ..] absent)
        {
            throw new BadDataException(
                match.IsHeaderless
                    ? $"{table.Name} has {Phrase.Count(table.Columns.Count, "column")} and no names to match them by. The model needs its {Phrase.Count(features.Count, "feature")} in order, "
                        + $"or the {schema.Columns.Length} columns of the training file, or a header with {Phrase.QuoteAll(features)}."
                    : $"{table.Name} lacks {Phrase.Count(absent.Length, "column")} that the model needs: {Phrase.QuoteAll(absent)}. It has {Phrase.QuoteAll(table.Columns.Select(column => column.Name))}. "
                        + "Add or rename the columns, or pass --header no if the first row is data."
            );
        }

        if (match.Positions is { } how)
        {
            notices.Note($"{table.Name}: the columns are taken by position, {how}.");
        }

        return match;
    }

    private void WarnOfNew(Table block, ColumnSource source, object?[] values, IReadOnlyList<string> categories, string outcome)
    {
        var known = categories.ToHashSet<object>();
        int row = Array.FindIndex(values, value => value is not null && !known.Contains(value));
        if (row >= 0 && source.Column is { } column && _withNewCategories.Add(column.Name))
        {
            string message =
                $"{Phrase.Quote((string)values[row]!)} was not seen in training. {outcome} Later values like this are not listed.";
            notices.Tell(block.Columns[column.Index].At(block.Lines[row], message));
        }
    }
}
