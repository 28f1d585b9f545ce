using ChoquetML.Featurization;
using ChoquetML.Folds;

namespace ChoquetML.Cli.Input;

/// <summary>Reads a file to learn from, as <c>LoadTable</c> and <c>FeaturizeTable</c> do for a program.</summary>
internal static class TrainingFile
{
    public static Dataset Load(
        TableReader reader,
        ColumnOptions options,
        INotices notices,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var roles = new ColumnRoles(reader, options, notices);
        try
        {
            var table = reader.ReadTable(progress);
            RequireData(table, roles);
            var settings = roles.Featurizer;
            settings.CancellationToken = cancellation;
            var schema = new FeaturizerFit(table, new(settings), notice => notices.Tell(notice, reader.ColumnNames)).Run();
            var match = new ColumnMatch(schema, table.Schema);
            var dataset = Dataset.Of(table, schema, match[settings.LabelColumnName], match[settings.GroupColumnName]) with
            {
                Times = roles.Time is { } time ? TimesOf(table, schema, time) : null,
                KeptColumns = roles.Kept,
            };
            if (match[settings.ExampleWeightColumnName] is { } weights)
            {
                dataset.WeightsIn(weights);
            }

            TableSummary.Tell(notices, dataset, roles);
            return dataset;
        }
        catch (TableException error)
        {
            throw FlagAdvice.ToFailure(error, reader.ColumnNames);
        }
    }

    private static void RequireData(Table table, ColumnRoles roles)
    {
        if (table.RowCount == 0)
        {
            throw new BadDataException($"{table.Name} has a header but no data rows.");
        }

        if (table.Columns.Count == 1 && roles.Featurizer.LabelColumnName is not null)
        {
            throw new BadDataException(
                $"{table.Name} has only one column, and a label and at least one feature are needed. If the file was misread, pass --separator."
            );
        }
    }

    // A column that is ignored, or left out as an index, still puts the rows in order. It is then judged on its own.
    private static RowTimes TimesOf(Table table, TableSchema schema, string name)
    {
        var encoder = Array.Find(schema.Encoders, encoder => encoder.Name == name) ?? FoldPlan.EncoderAlone(table, name);
        return encoder is ValueEncoder values
            ? RowTimes.Of(table, new(table.Schema[name]), values, schema.Encoders.Contains(values))
            : throw new BadDataException(
                $"{table.Name}: column {Phrase.Quote(name)} holds neither dates nor numbers. Give --time a column that does."
            );
    }
}
