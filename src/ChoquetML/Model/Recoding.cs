namespace ChoquetML.Model;

/// <summary>A model before its new fit: its rows, its contents that already describe those, and the featurizer that they are coded by.</summary>
/// <param name="Schema">Null if there is no <c>FeaturizeTable</c> that may change.</param>
internal sealed record PendingFit(ModelContents Model, StoredRows Rows, TableSchema? Schema);

/// <summary>
/// Fits <c>FeaturizeTable</c> again on a model's rows. Each column keeps its kind and its features, so callers notice nothing. Its
/// categories, words and origin become those of these rows alone.
/// </summary>
internal sealed class Recoding(PendingFit pending)
{
    private readonly ModelContents _model = pending.Model;
    private readonly StoredRows _rows = pending.Rows;
    private readonly TableSchema _schema = pending.Schema!;
    private readonly RowMatrix<float> _values = pending.Rows.Values.TakeRows(Sorting.Identity(pending.Rows.Count));

    public PendingFit Run(Execution execution)
    {
        var worded = _schema.Encoders.Where(encoder => encoder is CategoryEncoder or TextEncoder).Select(encoder => encoder.Name);
        var texts = worded.ToDictionary(name => name, TextsOf);
        var table = TableOf(texts);
        int textColumns = _schema.Encoders.OfType<TextEncoder>().Count();
        ColumnEncoder Refit(ColumnEncoder encoder) =>
            encoder switch
            {
                CategoryEncoder categories => categories.With(texts[encoder.Name]),
                TextEncoder words => words.With(texts[encoder.Name], textColumns, execution.Cancellation),
                ValueEncoder { Format.Origin: not 0 } values => FromLeast(values),
                _ => encoder,
            };

        var schema = _schema with { Encoders = Array.ConvertAll(_schema.Encoders, Refit) };
        var layout = LayoutFor(schema.Encoders);
        var vectors = CodeTexts(table, Array.FindAll(schema.Encoders, encoder => texts.ContainsKey(encoder.Name)), execution);
        var bags = layout.Features.Where(feature => feature.Kind == FeatureKind.Text).Select(feature => feature.ColumnName);
        var model = _model with
        {
            Layout = layout,
            Texts = new(bags.Where(texts.ContainsKey).Distinct().ToDictionary(name => name, name => texts[name])),
        };
        var rows = _rows is TrainingRows training
            ? training with
            {
                Values = _values,
                Vectors = vectors,
                EmptyCodes = layout.EmptyCodes,
            }
            : _rows with
            {
                Values = _values,
            };
        return new(model, rows, schema);
    }

    private static Table TableOf(Dictionary<string, string[]> texts)
    {
        var source = new CellSource(null, new LineNumbers(), _ => { });
        Array.ForEach(Sorting.Identity(texts.Values.FirstOrDefault()?.Length ?? 0), row => source.Lines.Add(row));
        List<CellColumn> columns = [.. texts.Keys.Select((name, place) => new CellColumn(source, name, new(place)))];
        columns.ForEach(cells => Array.ForEach(texts[cells.Name], cells.Add));
        return new(source, columns);
    }

    private IEnumerable<int> PlacesOf(string column) =>
        Enumerable.Range(0, _model.Layout.Count).Where(place => _model.Layout.Features[place].ColumnName == column);

    /// <summary>Each row's text, as it was kept or else as its feature tells it. A column that the model does not use has none.</summary>
    private string[] TextsOf(string column)
    {
        int place = PlacesOf(column).DefaultIfEmpty(-1).First();
        string[]? kept = _model.Texts.Columns.GetValueOrDefault(column);
        string Decode(int row) =>
            _rows.VectorsOf(place) is { } bags
                ? new KnownWords(_model.Layout.Features[place].Terms, bags.At(_values[row, place])).ToString()
                : _model.Layout.Features[place].CategoryOf(_values[row, place]) ?? "";
        return
        [
            .. Enumerable
                .Range(0, _rows.Count)
                .Select(row =>
                    place < 0 ? ""
                    : kept?[row] is [_, ..] text ? text
                    : Decode(row)
                ),
        ];
    }

    /// <summary>The origin is the least value of training, which may have been a removed row's.</summary>
    private ValueEncoder FromLeast(ValueEncoder encoder)
    {
        int place = PlacesOf(encoder.Name).DefaultIfEmpty(-1).First();
        float least = place < 0 ? 0 : _values.Column(place).Where(float.IsFinite).DefaultIfEmpty().Min();
        for (int row = 0; row < _values.Rows && least != 0; row++)
        {
            _values[row, place] -= least;
        }

        return encoder.From(least);
    }

    /// <summary>The model's features that these encoders write, in their slots.</summary>
    private FeatureLayout LayoutFor(ColumnEncoder[] encoders)
    {
        var features = new List<FeatureInfo>();
        int first = 0;
        foreach (var encoder in encoders)
        {
            int place = Array.FindIndex(_schema.Encoders, old => old.Name == encoder.Name);
            var block = new SlotRange(_schema.Encoders[..place].Sum(old => old.SlotCount), _schema.Encoders[place].SlotCount);
            var own = _model.Layout.Features.Where(feature => feature.FirstSlot >= block.First && feature.FirstSlot < block.End);
            features.AddRange(own.Select(feature => Moved(feature, encoder, first, first - block.First)));
            first += encoder.SlotCount;
        }

        return new([.. features], first);
    }

    private static FeatureInfo Moved(FeatureInfo feature, ColumnEncoder encoder, int firstSlot, int shift)
    {
        var part = feature.Kind switch
        {
            FeatureKind.Text => FeaturePart.Words,
            FeatureKind.Category => FeaturePart.Category,
            _ => FeaturePart.Number,
        };
        var (range, categories, terms) = encoder switch
        {
            CategoryEncoder own => (new SlotRange(firstSlot, own.SlotCount), own.Categories, []),
            TextEncoder own when own.Features(firstSlot).First(each => each.Part == part) is var known => (
                new SlotRange(known.FirstSlot, known.SlotCount),
                part == FeaturePart.Category ? own.Categories : [],
                part == FeaturePart.Words ? own.TermsOfBag : []
            ),
            _ => (new SlotRange(feature.FirstSlot + shift, feature.SlotCount), feature.Categories, feature.Terms),
        };
        return new(feature.Name, range, feature.Kind, [.. categories])
        {
            Code = feature.Code,
            Terms = terms,
            ColumnName = feature.ColumnName,
        };
    }

    /// <summary>Writes the features of the categories and texts anew, and gives all vectors of the model.</summary>
    private VectorColumn[] CodeTexts(Table table, ColumnEncoder[] encoders, Execution execution)
    {
        if (LayoutFor(encoders) is not { Count: > 0 } layout)
        {
            return _rows.Vectors;
        }

        string output = _schema.OutputColumnName;
        var features = new TableFeaturizingTransformer(TableSchema.Of(output, encoders), []).Transform(table);
        var data = TrainingData.Read(
            features,
            new("", output, null, null),
            layout,
            null,
            null,
            MissingValuePolicy.UseMedian,
            execution
        );
        int[] places = [.. encoders.SelectMany(encoder => PlacesOf(encoder.Name))];
        for (int row = 0; row < _values.Rows; row++)
        {
            for (int part = 0; part < places.Length; part++)
            {
                _values[row, places[part]] = data.Rows[row, part];
            }
        }

        var coded = data.Vectors.Select(own => new VectorColumn(places[own.Column], own.Meaning, own.Length, own.Vectors));
        return [.. coded.UnionBy(_rows.Vectors, own => own.Column).OrderBy(own => own.Column)];
    }
}
