using Microsoft.ML;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a whole file to learn from. <c>FeaturizeTable</c> decides the kind of each column, from all rows.</summary>
internal sealed class TableLoader
{
    private readonly TableReader _reader;
    private readonly ColumnRoles _roles;
    private readonly IDataView _view;
    private readonly CancellationToken _cancellation;

    private TableLoader(TableReader reader, ColumnRoles roles, Action<double>? progress)
    {
        _reader = reader;
        _roles = roles;
        _cancellation = reader.Options.CancellationToken;
        TableColumn HowToRead(int column) =>
            column == roles.Id ? TableColumn.Text(column, keepMissingWords: true)
            : column == roles.Weight ? TableColumn.Values(column, new ValueFormat())
            : column == roles.Group ? TableColumn.Categories(column, [])
            : column == roles.Label || roles.Categorical.Contains(column) || roles.Text.Contains(column)
                ? TableColumn.Text(column)
            : TableColumn.Guessed(column);

        // The kept cells come first, so that a feature of the same name hides them.
        _view = reader.Read(
            [
                .. roles.Kept.Select(column => TableColumn.Text(column, keepMissingWords: true)),
                .. roles
                    .Features.Union(new[] { roles.Label, roles.Group, roles.Id, roles.Weight, roles.Time }.OfType<int>())
                    .Select(HowToRead),
            ],
            progress
        );
    }

    public static Table Load(TableReader reader, ColumnOptions options, INotices notices, Action<double>? progress = null)
    {
        var roles = new ColumnRoles(reader, options, notices);
        try
        {
            var table = new TableLoader(reader, roles, progress).Build(notices);
            table = options.KeepsWords ? table : WithoutWords(table, notices);
            TableSummary.Tell(notices, table, roles);
            return table;
        }
        catch (TableException error)
        {
            throw FlagAdvice.ToFailure(error, reader.ColumnNames);
        }
    }

    private static Table WithoutWords(Table table, INotices notices)
    {
        foreach (var text in table.Features.OfType<TextColumn>().Where(column => column.Use == TextUse.Words))
        {
            notices.Note(
                table.Label is null
                    ? $"{table.Name}: column {Wording.Quote(text.Name)} is left out: most of its texts differ. Pass --categorical {text.Position + 1} to keep it, or --id {text.Position + 1} if it names the rows."
                    : $"{table.Name}: column {Wording.Quote(text.Name)} is left out: most of its texts differ, so the paper's trainer cannot use it. Pass --categorical {text.Position + 1} to keep it, or --group {text.Position + 1} if rows with the same text belong together."
            );
        }

        return table.WithoutWords() is { Features.Count: > 0 } rest
            ? rest
            : throw new BadDataException(
                $"{table.Name}: no column is left to learn from but free text. {(table.Label is null ? "Name it in --categorical to compare whole texts" : "Leave out the options of the paper's trainer, since only Auto learns from words")}."
            );
    }

    private Table Build(INotices notices)
    {
        if (_view.GetRowCount() == 0)
        {
            throw new BadDataException($"{_reader.Name} has a header but no data rows.");
        }

        if (_reader.ColumnNames.Count == 1 && _roles.Label is not null)
        {
            throw new BadDataException(
                $"{_reader.Name} has only one column, and a label and at least one feature are needed. If the file was misread, pass --separator."
            );
        }

        string[] Names(IEnumerable<int> columns) => [.. columns.Select(column => _reader.ColumnNames[column])];
        var featurizer = Fit(
            new()
            {
                LabelColumnName = _roles.Label is { } named ? _reader.ColumnNames[named] : null,
                LabelKind = _roles.LabelKind,
                GroupColumnName = _roles.Group is { } group ? _reader.ColumnNames[group] : null,
                IdColumnName = _roles.Id is { } id ? _reader.ColumnNames[id] : null,
                IgnoredColumns = Names(
                    new[] { _roles.Time, _roles.Weight }.OfType<int>().Union(_roles.Kept).Except(_roles.Features)
                ),
                CategoricalColumns = Names(_roles.Categorical.Intersect(_roles.Features)),
                TextColumns = Names(_roles.Text.Intersect(_roles.Features)),
                NumericColumns = Names(_roles.Numeric.Intersect(_roles.Features)),
            }
        );
        foreach (var notice in featurizer.Notices)
        {
            notices.Tell(notice, _reader.ColumnNames);
        }

        var decisions = featurizer.Columns.ToDictionary(column => column.Name);
        Column[] features =
        [
            .. _roles.Features.Select(column => FeatureOf(column, decisions[_reader.ColumnNames[column]])).OfType<Column>(),
        ];
        var label = _roles.Label is { } position ? LabelOf(featurizer, decisions[_reader.ColumnNames[position]], position) : null;
        string[][] kept = [.. _view.Schema.Take(_roles.Kept.Length).Select(column => _view.Texts(column))];
        var table = new Table(_reader.Name, (int)_view.GetRowCount()!.Value, features, label, _reader.ColumnNames.Count)
        {
            Groups = _roles.Group is { } groups ? CategoriesOf(groups) : null,
            Ids = _roles.Id is { } ids ? CategoriesOf(ids) : null,
            Times = _roles.Time is { } time ? TimesOf(_reader.ColumnNames[time], decisions) : null,
            KeptNames = Names(_roles.Kept),
            Kept = Table.ByRow(kept),
            Missing = new(_reader.Options.MissingWords, _reader.Options.NotMissingWords),
        };
        return _roles.Weight is { } weights
            ? table.WithWeights(_view.Numbers(_view.Schema[_reader.ColumnNames[weights]], weights))
            : table;
    }

    private TableFeaturizingTransformer Fit(TableFeaturizingEstimator.Options options)
    {
        options.CancellationToken = _cancellation;
        return new MLContext().Transforms.FeaturizeTable(options).Fit(_view);
    }

    private TextColumn CategoriesOf(int column, TextUse use = TextUse.Categories) =>
        _view.Categories(_view.Schema[_reader.ColumnNames[column]], _reader.ColumnNames[column], column, use);

    private Column? FeatureOf(int position, ColumnDecision decision)
    {
        _cancellation.ThrowIfCancellationRequested();
        var source = _view.Schema[decision.Name];
        return decision switch
        {
            { Role: ColumnRole.LeftOut } => null,
            { Format: { } format } => NumberColumn.Of(
                decision.Name,
                position,
                _view.Values(source, format),
                _view.IsPlain(source, format) ? null : format
            ),
            { Role: ColumnRole.Text } => CategoriesOf(
                position,
                decision.Categories.Count > 0 ? TextUse.WordsOrCategories : TextUse.Words
            ),
            _ => CategoriesOf(position),
        };
    }

    private Column LabelOf(TableFeaturizingTransformer featurizer, ColumnDecision label, int position)
    {
        if (label.Format is { } format)
        {
            return NumberColumn.Of(label.Name, position, _view.Values(_view.Schema[label.Name], format), format);
        }

        var labelled = featurizer.Transform(_view);
        return new TextColumn(
            label.Name,
            position,
            labelled.Read(labelled.Schema["Label"], (uint key) => (int)key - 1),
            label.Categories
        );
    }

    // A column that is ignored, or left out as an index, still puts the rows in order. It is then judged on its own.
    private RowTimes TimesOf(string name, Dictionary<string, ColumnDecision> decisions)
    {
        var decision = decisions[name];
        if (decision.Role == ColumnRole.LeftOut)
        {
            try
            {
                decision = Fit(new() { IgnoredColumns = [.. decisions.Keys.Where(other => other != name)] })
                    .Columns.Single(column => column.Name == name);
            }
            catch (TableException error) when (error.Problems[0].Kind != TableNoticeKind.Cells)
            {
                // It is no feature even on its own, and is refused below.
            }
        }

        return decision.Format is { } format
            ? new RowTimes(name, _view.Values(_view.Schema[name], format), format.Kind == ValueKind.Date)
            : throw new BadDataException(
                $"{_reader.Name}: column {Wording.Quote(name)} holds neither dates nor numbers. Give --time a column that does."
            );
    }
}
