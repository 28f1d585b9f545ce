using ChoquetML.Cells;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Featurization;

/// <summary>One fit of the featurizer: each column is judged by its own values, then by the others', and then by the label.</summary>
internal sealed class FeaturizerFit
{
    private readonly IDataView _input;
    private readonly FeaturizerSettings _settings;
    private readonly CellSource _source;
    private readonly Problems _problems = new();
    private readonly TableHabits _habits;
    private readonly DataViewSchema.Column[] _columns;
    private readonly (string Name, LabelKind Kind)? _label;

    public FeaturizerFit(IDataView input, FeaturizerSettings settings, Action<TableNotice> tell)
    {
        _input = input;
        _settings = settings;
        _source = input is IFileView file ? new(file.FileName, file.Lines, tell) : new(null, new LineNumbers(), tell);
        _habits = new TableHabits(_problems);
        _columns = [.. input.Schema.Where(column => !column.IsHidden)];
        _label = settings.LabelOf([.. _columns.Select(column => column.Name)], name => ColumnKind.Find(input.Schema, name));
    }

    public FeaturizerContents Run()
    {
        var found = new Dictionary<string, Finding>();
        var doubtful = new List<CellColumn>();
        var others = _columns.Where(column => column.Name != _label?.Name).ToList();
        foreach (var column in others)
        {
            if (WithoutReading(column) is { } finding)
            {
                found.Add(column.Name, finding);
            }
        }

        DataViewSchema.Column[] labels = _label is null ? [] : [_input.Schema[_label.Value.Name]];
        ColumnCollector? labelColumn = null;
        foreach (var collector in Collect([.. labels, .. others.Where(column => !found.ContainsKey(column.Name))]))
        {
            if (collector.Column.Name == _label?.Name)
            {
                labelColumn = collector;
            }
            else if (Judge(collector, labelColumn?.Cells) is { } finding)
            {
                found.Add(finding.Name, finding);
            }
            else
            {
                doubtful.Add(collector.Cells);
            }
        }

        // By now another column may have shown the decimal mark, or the order of day and month.
        doubtful.ForEach(cells => found.Add(cells.Name, AsValues(cells, SurveyOf(cells))));
        var label = labelColumn is null ? null : LabelOf(labelColumn);
        _problems.ThrowIfAny();
        if (label is not null && Array.TrueForAll(label.Values, double.IsNaN))
        {
            throw Unusable(
                TableNoticeKind.Label,
                $"the label {Phrase.Quote(labelColumn!.Cells.Name)} has no values. Pass {Advice.LabelColumnName()} if another column is the label."
            );
        }

        return Finish(
            IdColumns.LeaveOut(_source, [.. others.Select(column => found[column.Name])], _settings.IsStated),
            label,
            labelColumn?.Cells
        );
    }

    private FeaturizerContents Finish(Finding[] findings, LabelFinding? label, CellColumn? labelCells)
    {
        var features = Array.FindAll(findings, finding => finding.Reason is null);
        if (features.Length == 0)
        {
            throw Unusable(
                TableNoticeKind.Column,
                $"no column is left to learn from. Check {Advice.IgnoredColumns()}, or keep a text column with {Advice.CategoricalColumns()}."
            );
        }

        if (_settings.Group is null)
        {
            RepeatedIds.Warn(_source, features.Where(finding => !_settings.IsStated(finding.Name)), label);
        }

        string[] nominal =
        [
            .. features.Where(each => each is { Format: not null, Origin.IsNominal: true }).Select(each => each.Name),
        ];
        if (nominal.Length > 0)
        {
            string sentence =
                $"declared nominal, but read as the numbers they are: {Phrase.QuoteAll(nominal)}. Pass {Advice.CategoricalColumns()} for those that are codes.";
            _source.Tell(new TableNotice(TableNoticeKind.Column, isWarning: false, _source.Sentence(sentence)));
        }

        var names = features.Select(finding => finding.Name).ToHashSet();
        var parts = new PartChooser(names, label, _settings.KeepsIdleCycles);
        int texts = features.Count(finding => finding.Texts is not null);
        ColumnEncoder EncoderOf(Finding finding) =>
            finding.Format is not null ? parts.EncoderOf(finding)
            : finding.Texts is not null
                ? TextEncoder.Of(finding, texts, () => PartNames.OfFirstNumber(finding.Name, names), _settings.Cancellation)
            : finding.Categories is { } categories ? new CategoryEncoder(finding.Name, categories, finding.Origin.Missing)
            : VectorEncoder.Of(_input.Schema[finding.Name]);
        var reasons = findings.ToDictionary(finding => finding.Name, finding => finding.Reason);
        return new FeaturizerContents(
            _settings.OutputColumnName,
            Array.ConvertAll(features, EncoderOf),
            label is null ? null : LabelEncoder.Of(_input.Schema[labelCells!.Name], label, labelCells.Origin.Missing),
            [.. _columns.Select(column => (column.Name, reasons.GetValueOrDefault(column.Name)))]
        );
    }

    private LabelFinding LabelOf(ColumnCollector label) =>
        label.Format is { } format
            ? new(LabelKind.Number, [], format, label.Values())
            : LabelFinding.Of(label.Cells, _label!.Value.Kind, CellReader.KeyValuesOf(label.Column), _habits, _problems);

    private TableException Unusable(TableNoticeKind kind, string sentence) =>
        new([new TableNotice(kind, isWarning: true, _source.Sentence(sentence))]);

    private CellColumn CellsOf(DataViewSchema.Column column) => new(_source, column.Name, _settings.OriginOf(column));

    /// <summary>What the options or the column's type settle; null if its values must be read.</summary>
    private Finding? WithoutReading(DataViewSchema.Column column)
    {
        var cells = CellsOf(column);
        var finding = new Finding(column.Name, cells.Origin);
        string keep = $"Pass {Advice.NumericColumns()} or {Advice.CategoricalColumns()} to keep it.";
        return column switch
        {
            _ when _settings.Ignored.Contains(column.Name) => finding with { Reason = "it is ignored" },
            _ when column.Name == _settings.Group => finding with { Reason = "it holds the groups" },
            _ when column.Name == _settings.Id => finding with { Reason = "it holds the ids" },
            _ when VectorEncoder.CanCopy(column.Type) => finding,
            _ when !CellReader.CanRead(column.Type) => Finding.LeftOut(
                cells,
                $"it is {ColumnKind.Of(column.Type)}",
                "Make a vector of floats of it first."
            ),
            _ when _settings.Formats.GetValueOrDefault(column.Name) is { Kind: ValueKind.Number } format => finding with
            {
                Format = format,
            },
            _ when _settings.Numeric.Contains(column.Name) && column.Type == NumberDataViewType.Single => finding with
            {
                Format = FormatOfFloats(column),
            },
            _ when _settings.IsStated(column.Name) => null,
            _ when cells.Origin.Heading == ColumnHeading.Unused => Finding.LeftOut(
                cells,
                "the header marks it as no feature",
                keep
            ),
            { Type: KeyDataViewType } when CellReader.KeyValuesOf(column).Length == 0 => Finding.LeftOut(
                cells,
                "its keys stand for no values, like those of folds",
                keep
            ),
            _ => null,
        };
    }

    /// <summary>A file in memory is read column by column, so that the cells of only one are held twice.</summary>
    private IEnumerable<ColumnCollector> Collect(DataViewSchema.Column[] columns)
    {
        foreach (var batch in columns.Chunk(_input is IFileView ? 1 : Math.Max(1, columns.Length)))
        {
            var collectors = Array.ConvertAll(batch, CollectorOf);
            ColumnCollector.Fill(_input, collectors, _source.Lines, _settings.Cancellation);
            if (_source.Lines.Count == 0)
            {
                throw Unusable(TableNoticeKind.File, "the data has no rows.");
            }

            foreach (var collector in collectors)
            {
                _settings.Cancellation.ThrowIfCancellationRequested();
                yield return collector;
            }
        }
    }

    // Floats are numbers as they stand. Any other type is judged by its text, as the same column in a file would be.
    private ColumnCollector CollectorOf(DataViewSchema.Column column)
    {
        var cells = CellsOf(column);
        bool areFloats =
            column.Type == NumberDataViewType.Single
            && column.Name != _label?.Name
            && !_settings.Categorical.Contains(column.Name)
            && !_settings.Texts.Contains(column.Name);
        var format = _settings.Formats.GetValueOrDefault(column.Name) ?? (areFloats ? FormatOfFloats(column) : null);
        return new ColumnCollector(column, cells, format);
    }

    // Later rows may give the column as text, and then write it as its file did.
    private ValueFormat FormatOfFloats(DataViewSchema.Column column) =>
        _settings.OriginOf(column).Missing.PlainFormat with
        {
            DecimalMark = ColumnOrigin.Of(column).LikelyMark,
            ReadsRemainders = true,
        };

    /// <summary>What a column's own values show; null if they can be read in two ways.</summary>
    private Finding? Judge(ColumnCollector collector, CellColumn? label)
    {
        var cells = collector.Cells;
        if (collector.Format is { } format)
        {
            double[] values = collector.Values();
            if (format.Kind == ValueKind.Number)
            {
                ValueFeatures.WarnOfSentinel(cells, values);
            }

            return !_settings.IsStated(cells.Name) && Array.TrueForAll(values, double.IsNaN)
                ? Finding.LeftOut(cells, "it has no values")
                : Finding.OfValues(cells, format, values);
        }

        bool isNumeric = _settings.Numeric.Contains(cells.Name);
        if (!_settings.IsStated(cells.Name) && label is not null && WasMadeFrom(label, cells))
        {
            return Finding.LeftOut(cells, "it is the label under another name");
        }

        if (_settings.Texts.Contains(cells.Name))
        {
            return TextFeatures.Find(cells, ColumnRole.Text, asValues: null, hasLabel: _label is not null);
        }

        // Published ARFF files often list numbers as nominal values; only a list with a word in it is taken at its word.
        bool isCategorical =
            _settings.Categorical.Contains(cells.Name)
            || (!isNumeric && (cells.Origin.Heading == ColumnHeading.NominalWords || collector.Column.Type is KeyDataViewType));
        var survey = !isCategorical && (cells.HasDigits || isNumeric) ? SurveyOf(cells) : null;
        if (survey is null || (isNumeric ? survey.Best.FilledRows == 0 : StrayRules.IsText(survey.Best)))
        {
            return TextFeatures.Find(
                cells,
                isCategorical ? ColumnRole.Category : null,
                survey?.Best,
                hasLabel: _label is not null
            );
        }

        return survey.IsInDoubt ? null : AsValues(cells, survey);
    }

    // MapValueToKey("Label", "species") before this step leaves the label in two columns.
    private bool WasMadeFrom(CellColumn label, CellColumn cells) =>
        (
            _input.Schema[label.Name].Type is KeyDataViewType
            || _input.Schema[cells.Name].Type is KeyDataViewType
            || label.Name == LabelEncoder.OutputName
        ) && label.Texts.SequenceEqual(cells.Texts);

    private Survey SurveyOf(CellColumn cells) => FormatSearch.Find(cells, numbersOnly: _settings.Numeric.Contains(cells.Name));

    private Finding AsValues(CellColumn cells, Survey survey)
    {
        _habits.Learn(survey);
        return ValueFeatures.Find(cells, _habits.Choose(cells, survey), _problems);
    }
}
