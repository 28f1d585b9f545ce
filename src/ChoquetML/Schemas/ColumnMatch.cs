namespace ChoquetML.Schemas;

/// <summary>Finds a schema's columns in later data: by name in any usual casing, or by position where either side has no names.</summary>
internal sealed class ColumnMatch
{
    private readonly TableSchema _schema;
    private readonly Dictionary<string, ColumnSource> _sources = [];

    /// <param name="columnCount">How many of the data's columns to look at, if later steps have added the rest.</param>
    public ColumnMatch(TableSchema schema, DataViewSchema input, int columnCount = int.MaxValue)
    {
        _schema = schema;
        MatchNames([.. input.Take(columnCount).Reverse().DistinctBy(column => column.Name)]);
        var ofFile = input.Where(column => ColumnOrigin.Of(column).IsOfTable).DistinctBy(column => column.Name).ToArray();
        var origins = Array.ConvertAll(ofFile, ColumnOrigin.Of);
        IsHeaderless =
            origins is [{ Heading: ColumnHeading.Absent }, ..]
            && schema.FeatureColumns.All(name => this[name] is null or { Origin.IsOfTable: true });
        bool hasNumberedColumns = schema.FeatureColumns.All(name =>
            name == NameAt(Array.FindIndex(schema.Columns, column => column.Name == name))
        );
        bool hasAllColumns = _sources.Count == schema.Columns.Length && ofFile.Length <= schema.Columns.Length;
        if (IsHeaderless ? !hasAllColumns : hasNumberedColumns && Absent.Length > 0)
        {
            MatchPositions(ofFile, filled: 1 + Array.FindLastIndex(origins, origin => !origin.IsBlank));
        }
        else if (Array.Exists(origins, origin => origin.Heading == ColumnHeading.SparseIndex))
        {
            var indexes = Absent.Where(name =>
                name.StartsWith("feature", StringComparison.Ordinal) && char.IsAsciiDigit(name[^1])
            );
            indexes.ToList().ForEach(name => _sources[name] = new(Column: null));
        }

        ShareEvidence();
    }

    public bool IsHeaderless { get; }

    /// <summary>How the columns were matched, if by position.</summary>
    public string? Positions { get; private set; }

    /// <summary>The features' columns that the data lacks.</summary>
    public string[] Absent => [.. _schema.FeatureColumns.Where(name => !_sources.ContainsKey(name))];

    public ColumnSource? this[string? name] => name is null ? null : _sources.GetValueOrDefault(name);

    /// <summary>The name of a column that has none in its file.</summary>
    public static string NameAt(int position) => Text.Of($"column{position + 1}");

    /// <summary>The source of each encoder.</summary>
    /// <exception cref="ArgumentOutOfRangeException">One is absent, or has the wrong type.</exception>
    public ColumnSource[] Features() =>
        Absent is [_, ..] absent
            ? throw ColumnErrors.Mismatch(
                $"The data has no {(absent.Length > 1 ? "columns" : "column")} {Phrase.QuoteAll(absent)}, which FeaturizeTable learned from. Add what is lacking, or train with it in IgnoredColumns."
            )
            : Array.ConvertAll(_schema.Encoders, encoder =>
                _sources[encoder.Name].Column is { } column && !encoder.Takes(column.Type)
                    ? throw ColumnErrors.Mismatch(
                        $"The column '{column.Name}' is of the type {column.Type}. Give it as it was in training."
                    )
                    : _sources[encoder.Name]
            );

    /// <summary>Refuses a record that lacks a needed key and has an unknown one in its place, which is most likely misspelt.</summary>
    public void RefuseMisspeltKeys(Table table)
    {
        var known = _sources.Values.SelectMany(source => source.Columns).Select(column => column.Index).ToHashSet();
        var suspects =
            from stranger in table.Columns.Where((cells, place) => cells.Omitted.Count > 0 && !known.Contains(place))
            from needed in Features().SelectMany(source => source.Columns).Select(column => table.Columns[column.Index])
            where stranger.Omitted.Zip(needed.Omitted).All(omitted => omitted.First || omitted.Second)
            select (stranger, needed, Row: stranger.Omitted.IndexOf(false));
        foreach (var (stranger, needed, row) in suspects.Where(suspect => suspect.Row >= 0))
        {
            throw new TableCell(stranger, row).Error(
                $"the model knows no such key, and the record lacks {Phrase.Quote(needed.Name)}. Correct the spelling, or give that key as null."
            );
        }
    }

    // A column that has one name exactly cannot also stand in for a lookalike.
    private void MatchNames(DataViewSchema.Column[] columns)
    {
        var wanted = _schema.Columns.Select(column => column.Name).ToHashSet();
        foreach (var column in columns.Where(column => wanted.Contains(column.Name)))
        {
            _sources[column.Name] = new(column);
        }

        var spare = columns.Where(column => !wanted.Contains(column.Name)).ToLookup(column => CellText.LooseKey(column.Name));
        foreach (var alike in wanted.Where(name => spare.Count > 0 && !_sources.ContainsKey(name)).GroupBy(CellText.LooseKey))
        {
            if (alike.ToList() is [var name] && spare[alike.Key].ToList() is [var column])
            {
                _sources[name] = new(column);
            }
        }
    }

    private void MatchPositions(DataViewSchema.Column[] columns, int filled)
    {
        _sources.Clear();
        string[] all = [.. _schema.Columns.Select(column => column.Name)];
        (string[] Names, string How)[] layouts =
        [
            (all, "as in the training file"),
            ([.. _schema.FeatureColumns], "as the model's features in order"),
            ([.. all.Where(name => name != _schema.Label?.Name)], "as in the training file without its label"),
        ];
        int width = columns.Length > all.Length && filled <= all.Length ? all.Length : columns.Length;
        foreach (var (names, how) in layouts.Where(layout => layout.Names.Length == width).Take(1))
        {
            Positions = how;
            foreach (var (name, column) in names.Zip(columns))
            {
                _sources[name] = new(column);
            }
        }
    }

    // Columns that were written alike in training are taken to have changed together.
    private void ShareEvidence()
    {
        var values = _schema.Encoders.OfType<ValueEncoder>().Where(encoder => this[encoder.Name] is { Origin.IsOfTable: true });
        var groups = values.GroupBy(encoder => (encoder.Format.Kind, encoder.Format.DecimalMark, encoder.Format.DateOrder));
        foreach (var alike in groups)
        {
            var evidence = FormEvidence.Of(alike.SelectMany(encoder => _sources[encoder.Name].Columns), alike.Key.Kind);
            foreach (var encoder in alike)
            {
                _sources[encoder.Name] = _sources[encoder.Name] with
                {
                    Neighbors = evidence,
                    IsMarkTrained = encoder.KnowsMark || encoder.Format.Kind != ValueKind.Number,
                };
            }
        }
    }
}
