namespace ChoquetML.Featurization;

/// <summary>A checked copy of the featurizer's options.</summary>
internal sealed class FeaturizerSettings
{
    private readonly string? _label;
    private readonly LabelKind _labelKind;
    private readonly string[] _missingWords;
    private readonly string[] _notMissingWords;
    private readonly char? _decimalMark;
    private readonly DateOrder? _dateOrder;
    private readonly (string Option, string Column)[] _named;

    public FeaturizerSettings(TableFeaturizingEstimator.Options options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(options.OutputColumnName, nameof(options.OutputColumnName));
        OutputColumnName = options.OutputColumnName;
        Roles = new(options.GroupColumnName, options.IdColumnName, options.ExampleWeightColumnName);
        Ignored = [.. options.IgnoredColumns ?? []];
        Categorical = [.. options.CategoricalColumns ?? []];
        Numeric = [.. options.NumericColumns ?? []];
        Texts = [.. options.TextColumns ?? []];
        KeepsWords = options.KeepWords;
        KeepsIdleCycles = options.KeepIdleCycles;
        Cancellation = options.CancellationToken;
        _label = options.LabelColumnName;
        _labelKind = Check.Defined(options.LabelKind);
        _missingWords = [.. options.MissingWords ?? []];
        _notMissingWords = [.. options.NotMissingWords ?? []];
        _decimalMark = DecimalMarks.Checked(options.DecimalMark, nameof(options.DecimalMark));
        _dateOrder = options.DateOrder is { } order and not DateOrder.Unknown
            ? Check.Defined(order, nameof(options.DateOrder))
            : null;
        static IEnumerable<(string, string)> Named(string option, params IEnumerable<string?> columns) =>
            columns.OfType<string>().Select(column => (option, column));
        _named =
        [
            .. Named(nameof(options.LabelColumnName), _label),
            .. Named(nameof(options.GroupColumnName), Roles.Group),
            .. Named(nameof(options.IdColumnName), Roles.Id == Roles.Group ? null : Roles.Id),
            .. Named(nameof(options.ExampleWeightColumnName), Roles.Weight),
            .. Named(nameof(options.IgnoredColumns), Ignored.Except(Roles.Names)),
            .. Named(nameof(options.CategoricalColumns), Categorical),
            .. Named(nameof(options.NumericColumns), Numeric),
            .. Named(nameof(options.TextColumns), Texts),
        ];
        if (_named.GroupBy(each => each.Column, each => each.Option).FirstOrDefault(uses => uses.Count() > 1) is { } twice)
        {
            throw new ArgumentException(
                $"The column '{twice.Key}' is in both {string.Join(" and ", twice)}. Remove it from one.",
                nameof(options)
            );
        }
    }

    public string OutputColumnName { get; }

    public RowRoles Roles { get; }

    public bool AreClassesStated => _labelKind == LabelKind.Classes;

    public HashSet<string> Ignored { get; }

    public HashSet<string> Categorical { get; }

    public HashSet<string> Numeric { get; }

    public HashSet<string> Texts { get; }

    public bool KeepsWords { get; }

    public bool KeepsIdleCycles { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Whether the user has said what a column holds.</summary>
    public bool IsStated(string name) => Categorical.Contains(name) || Numeric.Contains(name) || Texts.Contains(name);

    /// <summary>What the column's file says of it, as changed by the options. A column's type settles its decimal mark.</summary>
    public ColumnOrigin OriginOf(DataViewSchema.Column column)
    {
        var origin = ColumnOrigin.Of(column);
        bool takesMark =
            column.Type is TextDataViewType
            || (
                origin is { TypedMark: not null, StatedMark: null }
                && FormEvidence.Of([column], ValueKind.Number).Allows(new() { DecimalMark = _decimalMark ?? '.' })
            );
        return origin with
        {
            StatedMark = (takesMark ? _decimalMark : null)
                ?? (column.Type is TextDataViewType ? origin.StatedMark : origin.TypedMark ?? '.'),
            DateOrder = _dateOrder ?? origin.DateOrder,
            Missing = origin.Missing.Then(_missingWords, _notMissingWords),
        };
    }

    /// <summary>Checks that the data has the columns that the options name, and gives its label, if it has one.</summary>
    public (string Name, LabelKind Kind)? LabelOf(HashSet<string> names, Func<string, ColumnKind?> find)
    {
        foreach (var (option, column) in _named.Where(each => !names.Contains(each.Column)))
        {
            throw ColumnErrors.Mismatch(
                $"{option} names '{column}', but the data has no such column. It has {Phrase.QuoteAll(names)}."
            );
        }

        string name = _label ?? LabelEncoder.OutputName;
        if (find(name) is not { } label || (_label is null && _named.Any(each => each.Column == name)))
        {
            return null;
        }

        var byType = label switch
        {
            _ when !label.IsScalar || !CellReader.CanRead(label.ItemType) => throw ColumnErrors.Mismatch(
                $"The label column '{name}' is {label}. Name a column with one plain value in each row."
            ),
            { IsKey: false, ItemType: NumberDataViewType } => LabelKind.Number,
            { ItemType: BooleanDataViewType } => LabelKind.TrueOrFalse,
            _ => LabelKind.Classes,
        };
        return (name, _labelKind == LabelKind.FromType ? byType : _labelKind);
    }
}
