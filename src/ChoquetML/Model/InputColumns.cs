namespace ChoquetML.Model;

/// <summary>The columns that a trainer reads. A wrong one gets an error that names it and the transform that mends it.</summary>
internal sealed record InputColumns(string Label, string Features, string? Weight, string? Group)
{
    public string? Id { get; init; }

    /// <summary>The columns that <c>FeaturizeTable</c> left out, and in which groups are to be looked for.</summary>
    public string[] Unused { get; private init; } = [];

    public IEnumerable<string> BesideLabel => new[] { Features, Weight, Group, Id }.OfType<string>().Concat(Unused);

    /// <summary>These columns, and for each role that is open the one that <c>FeaturizeTable</c> was given.</summary>
    public InputColumns WithRolesOf(DataViewSchema schema)
    {
        var roles = RowRoles.In(schema);
        return this with { Group = Group ?? roles.Group, Id = Id ?? roles.Id, Weight = Weight ?? roles.Weight };
    }

    public InputColumns WithUnusedOf(DataViewSchema schema)
    {
        var leftOut = schema.SelectMany(column => Annotation.Texts(column, RowRoles.LeftOutKind)).Except([Label, .. BesideLabel]);
        bool IsReadable(string name) => schema.GetColumnOrNull(name) is { } column && CellReader.CanRead(column.Type);
        return this with { Unused = [.. leftOut.Where(IsReadable)] };
    }

    public void Require(CatalogTask task, Func<string, ColumnKind?> find) =>
        Require(find, task is LabelledTask labelled ? label => labelled.RequireLabel(label, Label) : null);

    /// <param name="find">Gives the kind of a column, if the data has it.</param>
    /// <param name="requireLabel">Checks the label column; null if none is needed.</param>
    public void Require(Func<string, ColumnKind?> find, Action<ColumnKind>? requireLabel)
    {
        ColumnKind Find(string name, string role, string setting) =>
            find(name)
            ?? throw ColumnErrors.Mismatch($"The {role} column '{name}' was not found. Name the right one in {setting}.");

        ColumnErrors.RequireFeatures(find(Features), Features);
        requireLabel?.Invoke(Find(Label, "label", "labelColumnName"));
        if (Weight is not null)
        {
            ColumnErrors.RequireSingle(Find(Weight, "weight", "exampleWeightColumnName"), "weight", Weight);
        }

        const string Fix = "Name the column as it was before any encoding";
        if (Group is not null && Find(Group, "group", "GroupColumnName") is { IsScalar: false } group)
        {
            ColumnErrors.Require(group, "group", Group, "have one value in each row", Fix);
        }

        if (Id is not null && Find(Id, "id", "IdColumnName") is var id && !(id.IsScalar && CellReader.CanRead(id.ItemType)))
        {
            ColumnErrors.Require(id, "id", Id, "have one plain value in each row", Fix);
        }
    }
}
