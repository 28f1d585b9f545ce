namespace ChoquetML.Schemas;

/// <summary>The columns that describe a row without being features. An annotation of the feature vector hands them to the trainer.</summary>
internal sealed record RowRoles(string? Group, string? Id, string? Weight)
{
    public const string Kind = "ChoquetRowRoles";

    /// <summary>The annotation with the columns that are no features, among which the trainer may find groups.</summary>
    public const string LeftOutKind = "ChoquetLeftOutColumns";

    public static RowRoles None { get; } = new(null, null, null);

    public string[] Names => [Group ?? "", Id ?? "", Weight ?? ""];

    /// <summary>The roles that the last <c>FeaturizeTable</c> gave, also behind later steps, as far as the data has their columns.</summary>
    public static RowRoles In(DataViewSchema schema)
    {
        string? IfThere(string name) => name.Length > 0 && schema.GetColumnOrNull(name) is not null ? name : null;
        return
            schema.Select(column => Annotation.Texts(column, Kind)).LastOrDefault(names => names.Length > 0)
                is [var group, var id, var weight]
            ? new(IfThere(group), IfThere(id), IfThere(weight))
            : None;
    }

    /// <summary>The name under which the trainer finds a column: its own, unless the featurizer's outputs hide that.</summary>
    public static string Unhidden(string name, string features) =>
        name == features || name == LabelEncoder.OutputName ? name + "_" : name;

    /// <summary>Reads the current row's weight from a column of any plain type.</summary>
    public static Func<double> Weights(DataViewRow row, ColumnSource source) =>
        source.Values(row, source.Origin.Missing.PlainFormat with { DecimalMark = source.Origin.LikelyMark });

    public void Annotate(DataViewSchema.Annotations.Builder annotations, string features) =>
        annotations.AddTexts(Kind, this == None ? [] : Names.Select(name => Unhidden(name, features)));

    /// <summary>The columns that the trainer needs and the input lacks: weights as floats, and copies of those that are hidden.</summary>
    public IEnumerable<DerivedColumn> ColumnsFor(ColumnMatch match, string features)
    {
        foreach (string name in Names.Where(name => name.Length > 0).Distinct())
        {
            string output = Unhidden(name, features);
            if (match[name] is not { Column: { } column } source || !CellReader.CanRead(column.Type))
            {
                continue;
            }

            if (name == Weight && (column.Name != output || column.Type != NumberDataViewType.Single))
            {
                yield return DerivedColumn.OfNumbers(output, [column], row => Weights(row, source));
            }
            else if (column.Name != output)
            {
                yield return DerivedColumn.OfTexts(output, [column], source.Texts);
            }
        }
    }
}
