using ChoquetML.Core.PostFit.Groups;

namespace ChoquetML.Model;

/// <summary>Tells the groups of training from new ones, and has the model that answers for those.</summary>
internal sealed class NewGroups
{
    private readonly HashSet<float> _knownValues;
    private readonly HashSet<string> _knownIds;

    public NewGroups(GroupColumn column, PreparedModel population, TrainingRows training, RowIds? ids)
    {
        Column = column.Name;
        Features = column.Features;
        Population = population;
        _knownValues = IsById
            ? []
            : [.. training.Values.Column(Features[0]).Where(value => !training.IsEmpty(Features[0], value))];
        _knownIds = IsById ? [.. ids!.Texts.Where(id => id.Length > 0)] : [];
    }

    public string Column { get; }

    /// <summary>The features that are made of the column. The first tells the groups apart.</summary>
    public int[] Features { get; }

    public bool IsById => Features.Length == 0;

    public IReadOnlySet<float> KnownValues => _knownValues;

    public PreparedModel Population { get; }

    /// <summary>The groups by some features of one column, or without any by the ids.</summary>
    public static GroupColumn ColumnOf(string name, int[] features, TrainingRows training, RowIds? ids)
    {
        object? KeyOf(int row) =>
            features is not [int first, ..] ? ids![row]
            : training.IsEmpty(first, training.Values[row, first]) ? null
            : training.Values[row, first];
        var numbering = new GroupNumbering();
        int[] groups = [.. Enumerable.Range(0, training.Count).Select(row => numbering.Of(KeyOf(row)))];
        return new(name, groups, features, IsId: features.Length == 0);
    }

    public static NewGroups? Read(ModelReader reader, IRowModel model, RowIds? ids)
    {
        if (reader.Version < 4 || !reader.Flag("new groups"))
        {
            return null;
        }

        string name = reader.Text("new groups");
        int[] features = reader.Array("new groups", null, 0, model.Stored.Values.Columns - 1);
        var fitted = model as IFittedModel;
        ModelReader.Require(fitted is not null && (features.Length > 0 || ids is not null), "new groups");
        var column = ColumnOf(name, features, fitted.Training, ids);
        return new(column, new(PopulationModel.Read(reader, fitted, column), reader), fitted.Training, ids);
    }

    public static void Write(ModelWriter writer, NewGroups? groups, IRowModel model, Execution execution)
    {
        writer.Flag(groups is not null);
        if (groups is not null)
        {
            writer.Text(groups.Column);
            writer.Array<int>(groups.Features);
            PopulationModel.Write(writer, (IFittedModel)model, (IFittedModel)groups.Population.Model);
            groups.Population.WriteCalibration(writer, execution);
        }
    }

    /// <summary>A query without a value in the column is of a new group.</summary>
    public bool Includes(ReadOnlySpan<float> query, string? id) =>
        IsById ? id is null || !_knownIds.Contains(id) : !_knownValues.Contains(query[Features[0]]);
}
