using ChoquetML.Inference;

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
        _source = input is Table table ? table.Source with { Tell = tell } : new(null, new LineNumbers(), tell);
        _habits = new TableHabits(_problems);
        _columns = [.. input.Schema.Where(column => !column.IsHidden)];
        _label = settings.LabelOf([.. _columns.Select(column => column.Name)], name => ColumnKind.Find(input.Schema, name));
    }

    private bool HasLabel => _label is not null;

    public TableSchema Run()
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
        DataViewSchema.Column[] read = [.. labels, .. others.Where(column => !found.ContainsKey(column.Name))];
        HiddenNulls.Refuse(_input, read.Concat(others.Where(column => _settings.Roles.Names.Contains(column.Name))));
        foreach (var collector in Collect(read))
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
        var label = labelColumn is null ? null : ReadLabel(labelColumn);
        _problems.ThrowIfAny();
        if (label is not null && Array.TrueForAll(label.Values, double.IsNaN))
        {
            throw _source.Unusable(
                $"the label {Phrase.Quote(labelColumn!.Cells.Name)} has no values. Pass {Advice.LabelColumnName()} if another column is the label."
            );
        }

        var findings = IdColumns.LeaveOut(_source, [.. others.Select(column => found[column.Name])], _settings.IsStated);
        return Finish(findings, label);
    }

    private LabelFinding ReadLabel(ColumnCollector label)
    {
        string[] keyValues = CellReader.KeyValuesOf(label.Column);
        return LabelFinding.Of(label.Cells, _label!.Value.Kind, _settings.AreClassesStated, keyValues, _habits, _problems);
    }

    private TableSchema Finish(Finding[] findings, LabelFinding? label)
    {
        var features = Array.FindAll(findings, finding => finding.Reason is null);
        var nominal = features.Where(each => each is { Format: not null, Origin.IsNominal: true }).Select(each => each.Name);
        if (nominal.Any())
        {
            string sentence =
                $"declared nominal, but read as the numbers they are: {Phrase.QuoteAll(nominal)}. Pass {Advice.CategoricalColumns()} for those that are codes.";
            _source.Tell(new TableNotice(isWarning: false, _source.Sentence(sentence)));
        }

        var reasons = findings.ToDictionary(finding => finding.Name, finding => finding.Reason);
        return new TableSchema(
            _settings.OutputColumnName,
            new EncoderChooser(_source, features, label, _settings).EncodersFor(_input.Schema),
            label is null ? null : LabelEncoder.Of(_input.Schema[_label!.Value.Name], label),
            [.. _columns.Select(column => (column.Name, reasons.GetValueOrDefault(column.Name)))]
        )
        {
            Roles = _settings.Roles,
        };
    }

    private static bool IsBareKey(DataViewSchema.Column column) =>
        column.Type is KeyDataViewType && CellReader.KeyValuesOf(column).Length == 0;

    private CellColumn CellsOf(DataViewSchema.Column column) => new(_source, column.Name, _settings.OriginOf(column));

    /// <summary>What the options or the column's type settle; null if its values must be read.</summary>
    private Finding? WithoutReading(DataViewSchema.Column column)
    {
        var cells = CellsOf(column);
        var finding = new Finding(column.Name, cells.Origin);
        string keep = $"Pass {Advice.NumericColumns()} or {Advice.CategoricalColumns()} to keep it.";
        Finding LeftOut(string reason, string advice) => Finding.LeftOut(cells, reason, advice);
        return column switch
        {
            _ when column.Name == _settings.Roles.Group => finding with { Reason = "it holds the groups" },
            _ when column.Name == _settings.Roles.Id => finding with { Reason = "it holds the ids" },
            _ when column.Name == _settings.Roles.Weight => finding with { Reason = "it holds the weights" },
            _ when _settings.Ignored.Contains(column.Name) => finding with { Reason = "it is ignored" },
            _ when VectorEncoder.CanCopy(column.Type) => finding,
            _ when !CellReader.CanRead(column.Type) => LeftOut(
                $"it is {ColumnKind.Of(column.Type)}",
                "Make a vector of floats of it first."
            ),
            _ when _settings.IsStated(column.Name) => null,
            _ when cells.Origin.Heading == ColumnHeading.Unused => LeftOut("the header marks it as no feature", keep),
            _ when IsBareKey(column) => LeftOut("its keys stand for no values, like those of folds", keep),
            _ => null,
        };
    }

    /// <summary>A file in memory is read column by column, so that the cells of only one are held twice.</summary>
    private IEnumerable<ColumnCollector> Collect(DataViewSchema.Column[] columns)
    {
        foreach (var batch in columns.Chunk(_input is Table ? 1 : Math.Max(1, columns.Length)))
        {
            var collectors = Array.ConvertAll(batch, CollectorOf);
            ColumnCollector.Fill(_input, collectors, _source.Lines, _settings.Cancellation);
            if (_source.Lines.Count == 0)
            {
                throw _source.Unusable("the data has no rows.");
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
            && cells.Origin.LikelyMark == (cells.Origin.TypedMark ?? '.')
            && column.Name != _label?.Name
            && !_settings.Categorical.Contains(column.Name)
            && !_settings.Texts.Contains(column.Name);

        // Later rows may give the column as text, and then write it as its file did.
        var format = cells.Origin.Missing.PlainFormat with { DecimalMark = cells.Origin.LikelyMark, ReadsRemainders = true };
        return new ColumnCollector(column, cells, areFloats ? format : null);
    }

    /// <summary>What a column's own values show; null if they can be read in two ways.</summary>
    private Finding? Judge(ColumnCollector collector, CellColumn? label)
    {
        var cells = collector.Cells;
        if (collector.Format is { } format)
        {
            double[] values = collector.Values();
            return !_settings.IsStated(cells.Name) && Array.TrueForAll(values, double.IsNaN)
                ? Finding.LeftOut(cells, "it has no values")
                : ValueFeatures.OfNumbers(cells, format, values, HasLabel);
        }

        bool isNumeric = _settings.Numeric.Contains(cells.Name);
        if (!_settings.IsStated(cells.Name) && label is not null && WasMadeFrom(label, cells))
        {
            return Finding.LeftOut(cells, "it is the label under another name");
        }

        if (_settings.Texts.Contains(cells.Name))
        {
            return AsTexts(cells, ColumnRole.Text, asValues: null);
        }

        // Published ARFF files often list numbers as nominal values; only a list with a word in it is taken at its word.
        bool isCategorical =
            _settings.Categorical.Contains(cells.Name)
            || (!isNumeric && (cells.Origin.Heading == ColumnHeading.NominalWords || collector.Column.Type is KeyDataViewType));
        var survey = !isCategorical && (cells.HasDigits || isNumeric) ? SurveyOf(cells) : null;
        if (survey is null || (isNumeric ? survey.Best.FilledRows == 0 : StrayRules.IsText(survey.Best)))
        {
            return AsTexts(cells, isCategorical ? ColumnRole.Category : null, survey?.Best);
        }

        return survey.IsInDoubt ? null : AsValues(cells, survey);
    }

    // MapValueToKey("Label", "species") before this step leaves the label in two columns.
    private bool WasMadeFrom(CellColumn label, CellColumn cells) =>
        (IsKey(label) || IsKey(cells) || label.Name == LabelEncoder.OutputName) && cells.HasValuesOf(label);

    private bool IsKey(CellColumn cells) => _input.Schema[cells.Name].Type is KeyDataViewType;

    private Survey SurveyOf(CellColumn cells) => FormatSearch.Find(cells, numbersOnly: _settings.Numeric.Contains(cells.Name));

    private Finding AsTexts(CellColumn cells, ColumnRole? stated, Reading? asValues) =>
        TextFeatures.Find(cells, stated, asValues, HasLabel, _settings.KeepsWords);

    private Finding AsValues(CellColumn cells, Survey survey)
    {
        _habits.Learn(survey);
        return ValueFeatures.Find(cells, _habits.Choose(cells, survey), _problems, HasLabel);
    }
}
